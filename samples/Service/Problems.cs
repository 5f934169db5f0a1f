using System.Text.Json;
using Microsoft.AspNetCore.Diagnostics;

namespace Sublinear.Service;

/// <summary>
/// Answers each failure with problem details. Only the client's own faults are described to it in full.
/// </summary>
internal sealed class Problems : IExceptionHandler
{
    public async ValueTask<bool> TryHandleAsync(
        HttpContext httpContext, Exception exception, CancellationToken cancellationToken)
    {
        (int Status, string Detail)? known = exception switch
        {
            BadHttpRequestException { InnerException: JsonException json } => (400, json.Message),
            BadHttpRequestException request => (request.StatusCode, request.Message),
            ArgumentException argument => (400, argument.Message),
            IOException => (507, "The ratings cannot be written to the disk, and none of them was applied."),
            _ => null,
        };
        if (known is not (int status, string detail))
        {
            return false;
        }

        await Results.Problem(detail, statusCode: status).ExecuteAsync(httpContext);
        return true;
    }
}
