using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Sublinear.AspNetCore;
using Sublinear.Cli;
using Sublinear.Cli.Commands;
using Sublinear.Cli.Output;
using Sublinear.Hosting;

namespace Sublinear.Server;

/// <summary>The tool's <c>serve</c> command, with the server that the tool itself lacks.</summary>
internal static class Program
{
    // A path can then hold the longest id, percent-encoded.
    private const int LongestRequestLine = 16 << 10;
    private const int MostConnections = 10_000;

    private static int Main(string[] arguments)
    {
        PackagedCore.Register();

        // The host handles signals, and takes the time that it needs to store what is queued.
        using Interruption none = new();
        return Cli.Program.Run(["serve", .. arguments], Terminal.OfProcess(), none, Serve);
    }

    private static void Serve(Invocation run, ServeRequest request)
    {
        try
        {
            using WebApplication app = Build(run, request);
            app.UseExceptionHandler().UseStatusCodePages();
            app.MapSublinear();
            if (!request.Settings.ContainsKey(nameof(LiveRecommenderOptions.DataDirectory)))
            {
                run.Warn("Without --data, whatever is posted is lost when the service stops.");
            }

            app.Run();
        }
        catch (OptionsValidationException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    /// <summary>The builder is empty, so that no file or variable can add an address that was not checked.</summary>
    private static WebApplication Build(Invocation run, ServeRequest request)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls(request.Urls).ConfigureKestrel(server =>
            (server.Limits.MaxRequestLineSize, server.Limits.MaxConcurrentConnections) =
                (LongestRequestLine, MostConnections));
        builder.Logging
            .AddConsole(
                console => console.LogToStandardErrorThreshold = run.PrintsJson ? LogLevel.Trace : LogLevel.None)
            .AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "yyyy-MM-dd HH:mm:ss "))
            .AddFilter("Microsoft.AspNetCore", LogLevel.Warning)

            // It would print a failed start's stack trace above the tool's own message.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical);

        Settings settings = new(request.Settings);
        builder.Services.AddProblemDetails().AddSublinearApi(options => settings.ApplyTo(options));
        builder.Services.AddSublinearRecommender(options => settings.ApplyTo(options).Reading = run.ReadOptions);
        return builder.Build();
    }
}
