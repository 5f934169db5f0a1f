using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http.Features;
using Sublinear.AspNetCore.Guards;

namespace Sublinear.AspNetCore.Routes;

/// <summary>Reads and checks the parts of a request. An app's own JSON settings do not bear on it.</summary>
internal static class Requests
{
    public const int DefaultCount = 10;

    /// <summary>Says what a route does, and how the gate treats it.</summary>
    public static RouteHandlerBuilder Is(this RouteHandlerBuilder route, RouteKind kind, string summary) =>
        route.WithMetadata(kind).WithSummary(summary);

    public static async ValueTask<T> ReadBody<T>(this HttpRequest request, JsonTypeInfo<T> shape)
    {
        if (!request.HasJsonContentType())
        {
            throw new BadHttpRequestException(
                "The body must be application/json.", StatusCodes.Status415UnsupportedMediaType);
        }

        try
        {
            return await request.ReadFromJsonAsync(shape, request.HttpContext.RequestAborted)
                ?? throw new JsonException("The body is null.");
        }
        catch (Exception unknown) when (unknown is InvalidOperationException or NotSupportedException)
        {
            throw new BadHttpRequestException(
                "The body's charset is not known; send UTF-8.", StatusCodes.Status415UnsupportedMediaType, unknown);
        }
    }

    /// <summary>
    /// The id that a request names. One that no path can hold, such as "..", may come as ?id= instead.
    /// </summary>
    /// <param name="request">The request.</param>
    /// <param name="routed">The id as routing found it.</param>
    /// <param name="segment">Where it is in the path.</param>
    public static string Id(this HttpRequest request, string routed, Index segment)
    {
        if (request.Query["id"] is [{ } id])
        {
            return id;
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
