using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Sublinear.AspNetCore.Guards;

namespace Sublinear.AspNetCore;

/// <summary>The OpenAPI document. It has a name of its own, so that it and an app's documents stay apart.</summary>
internal static class ApiDescription
{
    public const string Name = "sublinear";

    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = operation => operation.GroupName == Name;
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "Sublinear", Version = "1", Description = "A live recommender." };
            document.AddComponent(
                "key",
                new OpenApiSecurityScheme
                {
                    Type = SecuritySchemeType.ApiKey,
                    In = ParameterLocation.Header,
                    Name = Access.Header,
                    Description = "Needed by every route but the health checks, if the service has a key.",
                });
            document.Security = [new() { [new("key", document)] = [] }, []];
            return Task.CompletedTask;
        });
    }

    public static async Task<IResult> Answer(HttpContext context)
    {
        OpenApiDocument document = await context.RequestServices.GetRequiredKeyedService<IOpenApiDocumentProvider>(Name)
            .GetOpenApiDocumentAsync(context.RequestAborted);
        string json = await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted);
        return Results.Text(json, "application/json; charset=utf-8");
    }
}
