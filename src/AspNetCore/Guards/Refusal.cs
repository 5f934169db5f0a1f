namespace Sublinear.AspNetCore.Guards;

/// <summary>An answer that a request gets in place of what it asked for, as problem details.</summary>
internal sealed record Refusal(int Status, string Detail) : IResult
{
    /// <summary>Only the client's own faults are described to it in full. Null for a fault in the service.</summary>
    public static Refusal? For(Exception failure) => failure switch
    {
        BadHttpRequestException request => new(request.StatusCode, request.Message),
        ArgumentException argument => new(
            StatusCodes.Status400BadRequest,
            argument.Message.Replace($" (Parameter '{argument.ParamName}')", "", StringComparison.Ordinal)),
        IOException => new(
            StatusCodes.Status507InsufficientStorage, "The disk cannot be written to, and nothing was applied."),
        InsufficientMemoryException memory => new(StatusCodes.Status503ServiceUnavailable, memory.Message),
        _ => null,
    };

    public Task ExecuteAsync(HttpContext httpContext)
    {
        IHeaderDictionary headers = httpContext.Response.Headers;
        if (Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
        {
            headers.RetryAfter = "1";
        }
        else if (Status is StatusCodes.Status401Unauthorized)
        {
            headers.WWWAuthenticate = new(["Bearer", "Basic realm=\"Sublinear\""]);
        }
        else if (Status is StatusCodes.Status413PayloadTooLarge && HttpProtocol.IsHttp11(httpContext.Request.Protocol))
        {
            // The server may hang up on the rest of the body, and the caller's next request must not meet that.
            headers.Connection = "close";
        }

        return Results.Problem(Detail, statusCode: Status).ExecuteAsync(httpContext);
    }
}
