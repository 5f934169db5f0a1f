using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Sublinear.AspNetCore.Guards;
using Sublinear.AspNetCore.Routes;

namespace Sublinear.AspNetCore;

/// <summary>The OpenAPI document. It has a name of its own, so that it and an app's documents stay apart.</summary>
internal static class ApiDescription
{
    public const string Name = "sublinear";

    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = operation => operation.GroupName == Name;
        options.AddSchemaTransformer(KeepNumbersNumeric).AddOperationTransformer(AddWhatRoutesShare)
            .AddDocumentTransformer(AddTitleAndKey).AddDocumentTransformer(AddMetrics);
    }

    public static async Task<IResult> Answer(HttpContext context)
    {
        OpenApiDocument document = await context.RequestServices.GetRequiredKeyedService<IOpenApiDocumentProvider>(Name)
            .GetOpenApiDocumentAsync(context.RequestAborted);
        string json = await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1, context.RequestAborted);
        return Results.Text(json, "application/json; charset=utf-8");
    }

    /// <summary>A number may be sent in quotes. Saying so would make it text in a generated client.</summary>
    private static Task KeepNumbersNumeric(
        OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellation)
    {
        if ((schema.Type & (JsonSchemaType.Integer | JsonSchemaType.Number)) > 0)
        {
            (schema.Type, schema.Pattern) = (schema.Type & ~JsonSchemaType.String, null);
        }

        return Task.CompletedTask;
    }

    private static Task AddWhatRoutesShare(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        if (context.Description.ActionDescriptor.EndpointMetadata.Contains(RouteKind.Probe))
        {
            operation.Security = [[]];
        }

        if (operation.Parameters?.Any(each => each is { In: ParameterLocation.Path, Name: "user" or "item" }) == true)
        {
            operation.Parameters.Add(new OpenApiParameter
            {
                Name = "id",
                In = ParameterLocation.Query,
                Description = $"The id, if the path has {Requests.IdIsInQuery} in its place.",
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
        }

        operation.RequestBody?.Content?.Remove(Requests.AnyType);
        operation.Responses?["default"] = Response(
            "A refusal. After 429 or 503, try again once Retry-After has passed.",
            "application/problem+json",
            new OpenApiSchemaReference("ProblemDetails", context.Document));
        return Task.CompletedTask;
    }

    private static Task AddTitleAndKey(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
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
    }

    /// <summary>The framework does not list the exporter's route, which lies beside /status under any prefix.</summary>
    private static Task AddMetrics(
        OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        const string Status = "/status";
        string[] paths = [.. document.Paths.Keys.Where(path => path.EndsWith(Status, StringComparison.Ordinal))];
        foreach (string path in paths)
        {
            OpenApiPathItem metrics = new();
            metrics.AddOperation(HttpMethod.Get, new()
            {
                Summary = "Metrics, as Prometheus text",
                Tags = document.Paths[path].Operations![HttpMethod.Get].Tags,
                Responses = new()
                {
                    ["200"] = Response("OK", "text/plain", new OpenApiSchema { Type = JsonSchemaType.String }),
                },
            });
            document.Paths[$"{path[..^Status.Length]}/metrics"] = metrics;
        }

        return Task.CompletedTask;
    }

    private static OpenApiResponse Response(string description, string contentType, IOpenApiSchema schema) => new()
    {
        Description = description,
        Content = new Dictionary<string, OpenApiMediaType> { [contentType] = new() { Schema = schema } },
    };
}
