using Microsoft.Extensions.Options;
using Sublinear.AspNetCore;
using Sublinear.Hosting;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(
    new WebApplicationOptions { Args = args, ContentRootPath = AppContext.BaseDirectory });
builder.Services.AddSublinearRecommender()
    .BindConfiguration("Sublinear", binder => binder.ErrorOnUnknownConfiguration = true);
builder.Services.AddProblemDetails().AddSublinearApi().Bind(builder.Configuration);

await using WebApplication app = builder.Build();
app.UseExceptionHandler().UseStatusCodePages();
try
{
    app.MapSublinear();
    await app.StartAsync();
}
catch (Exception failure) when (failure is IOException or InvalidDataException or UnauthorizedAccessException
    or OptionsValidationException or InvalidOperationException)
{
    await Console.Error.WriteLineAsync($"The service cannot start. {failure.Message}");
    return 1;
}

await app.WaitForShutdownAsync();
return 0;
