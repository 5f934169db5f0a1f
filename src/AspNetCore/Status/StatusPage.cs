using System.Security.Cryptography;
using System.Text;

namespace Sublinear.AspNetCore.Status;

/// <summary>
/// The page, in one response. Its policy lets it run its own script and style, and call only this service.
/// </summary>
internal static class StatusPage
{
    private static readonly string Style = Resource("page.css");
    private static readonly string Script = Resource("page.js");

    private static readonly string Html = Resource("page.html")
        .Replace("<style></style>", $"<style>{Style}</style>", StringComparison.Ordinal)
        .Replace("<script></script>", $"<script>{Script}</script>", StringComparison.Ordinal);

    private static readonly string Policy = $"default-src 'none'; style-src {Hash(Style)}; script-src {Hash(Script)}; "
        + "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static IResult Answer(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        return Results.Text(Html, "text/html; charset=utf-8");
    }

    /// <summary>A browser hashes text after it has made the line ends into line feeds.</summary>
    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(StatusPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Hash(string text) =>
        $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
