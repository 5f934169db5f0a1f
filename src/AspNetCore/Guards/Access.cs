using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace Sublinear.AspNetCore.Guards;

/// <summary>Decides whether a caller has a right.</summary>
internal sealed class Access(SublinearApiOptions options)
{
    public const string Header = "X-Api-Key";

    // Hashes have one length, so comparing them tells nothing of a key's.
    private readonly byte[]? _apiKey = Hash(options.ApiKey);
    private readonly byte[]? _readKey = Hash(options.ReadKey);

    /// <summary>Null if the caller may go on.</summary>
    public Refusal? Check(HttpContext context, Right needed)
    {
        if (needed is Right.None || _apiKey is null)
        {
            return needed is not Right.Operate || IsLocal(context) || IsAuthorizedByTheApp(context) ? null : new(
                StatusCodes.Status403Forbidden, "No API key is set, so this route answers only on loopback.");
        }

        (string? key, bool isFromBrowser) = KeyOf(context.Request);
        byte[]? given = Hash(key);
        bool isFull = CryptographicOperations.FixedTimeEquals(given, _apiKey);
        if (!isFull && (_readKey is null || !CryptographicOperations.FixedTimeEquals(given, _readKey)))
        {
            return new(StatusCodes.Status401Unauthorized, $"This needs the API key, in {Header} or as a bearer token.");
        }

        // A browser sends a password unasked, also for another site's form.
        return needed is Right.Read || (isFull && !isFromBrowser) ? null : new(
            StatusCodes.Status403Forbidden,
            isFull ? $"As a password, a key may only read. Send it in {Header}." : "This key may only read.");
    }

    private static byte[]? Hash(string? key) => key is null ? null : SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static (string? Key, bool IsFromBrowser) KeyOf(HttpRequest request)
    {
        if (request.Headers[Header] is [{ } key])
        {
            return (key, false);
        }

        string[] words = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries);
        return (words[0].ToUpperInvariant(), words[^1]) switch
        {
            ("BEARER", string token) when words.Length == 2 => (token, false),
            ("BASIC", string login) when Base64.IsValid(login) =>
                (Encoding.UTF8.GetString(Convert.FromBase64String(login)).Split(':', 2)[^1], true),
            _ => (null, false),
        };
    }

    /// <summary>
    /// A proxy on this machine, or a web page whose name has been pointed at it, also comes from loopback. They give
    /// themselves away by the host that they name, or by saying whom they forward.
    /// </summary>
    private static bool IsLocal(HttpContext context)
    {
        (IPAddress? peer, string host) = (context.Connection.RemoteIpAddress, context.Request.Host.Host);
        IHeaderDictionary headers = context.Request.Headers;
        return (peer is null || IPAddress.IsLoopback(peer.IsIPv4MappedToIPv6 ? peer.MapToIPv4() : peer))
            && (host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
                || (IPAddress.TryParse(host, out IPAddress? named) && IPAddress.IsLoopback(named)))
            && !headers.ContainsKey("X-Forwarded-For") && !headers.ContainsKey("Forwarded");
    }

    private static bool IsAuthorizedByTheApp(HttpContext context) => context.GetEndpoint()?.Metadata is { } metadata
        && metadata.GetMetadata<IAuthorizeData>() is not null && metadata.GetMetadata<IAllowAnonymous>() is null;
}
