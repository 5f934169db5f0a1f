using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Features;
using Sublinear.AspNetCore.Guards;

namespace Sublinear.AspNetCore.Routes;

/// <summary>Reads and checks the parts of a request. An app's own JSON settings do not bear on it.</summary>
internal static class Requests
{
    public const int DefaultCount = 10;

    /// <summary>Stands in a path for an id that the query gives.</summary>
    public const string IdIsInQuery = "-";

    /// <summary>The type that lets any body past routing, which would refuse a wrong one without saying why.</summary>
    public const string AnyType = "*/*";

    /// <summary>Says what a route does, and how the gate treats it.</summary>
    public static RouteHandlerBuilder Is(this RouteHandlerBuilder route, RouteKind kind, string summary) =>
        route.WithMetadata(kind).WithSummary(summary);

    public static RouteHandlerBuilder Takes<TBody>(this RouteHandlerBuilder route)
        where TBody : notnull => route.Accepts<TBody>("application/json", AnyType);

    /// <summary>The body. If it does not fit, the caller is shown where, and an example that would.</summary>
    public static async ValueTask<T> ReadBody<T>(this HttpRequest request, JsonTypeInfo<T> shape, string example)
    {
        if (!request.HasJsonContentType())
        {
            throw new BadHttpRequestException(
                "The body needs the header Content-Type: application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        try
        {
            // Given the server's pipe and not its stream, the serializer may leave a read unfinished when it throws.
            string charset = request.GetTypedHeaders().ContentType?.Charset.Value?.Trim('"') ?? "utf-8";
            Encoding encoding = Encoding.GetEncoding(charset);
            await using Stream? recoded = encoding is UTF8Encoding
                ? null
                : Encoding.CreateTranscodingStream(request.Body, encoding, Encoding.UTF8, leaveOpen: true);
            return await JsonSerializer.DeserializeAsync(
                recoded ?? request.Body, shape, request.HttpContext.RequestAborted) ?? throw new JsonException();
        }
        catch (JsonException misfit)
        {
            // Its own words name this library's types, which mean nothing to a caller.
            string fault = misfit.InnerException is JsonException ? "is not JSON" : "has a wrong or missing member";
            throw new BadHttpRequestException(
                $"The body {fault} at {misfit.Path ?? "$"}. This would work: {example}", misfit);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new BadHttpRequestException(
                "The body's charset is not known; send UTF-8.", StatusCodes.Status415UnsupportedMediaType, unknown);
        }
    }

    /// <summary>
    /// The id that a request names. One that no path can hold, such as "..", may come as -?id= instead.
    /// </summary>
    /// <param name="request">The request.</param>
    /// <param name="routed">The id as routing found it.</param>
    /// <param name="segment">Where it is in the path.</param>
    public static string Id(this HttpRequest request, string routed, Index segment)
    {
        if (routed == IdIsInQuery && request.Query["id"] is { Count: > 0 } ids)
        {
            return ids is [{ } id] ? id : throw new BadHttpRequestException($"There are {ids.Count} ids; give one.");
        }

        // Routing decodes everything in a path but the slash, so it cannot tell the ids a/b and a%2Fb apart.
        if (!routed.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            return routed;
        }

        string target = request.HttpContext.Features.Get<IHttpRequestFeature>()?.RawTarget ?? "";
        return Uri.UnescapeDataString(target == "" ? routed : target.Split('?')[0].TrimEnd('/').Split('/')[segment]);
    }

    public static int Within(int value, int least, int most, string name) => value >= least && value <= most
        ? value
        : throw new BadHttpRequestException($"The {name} is {value}, and must be from {least} to {most}.");
}
