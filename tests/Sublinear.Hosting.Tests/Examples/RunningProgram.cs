using System.Diagnostics;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Sublinear.Hosting.Tests.Api;

namespace Sublinear.Hosting.Tests.Examples;

/// <summary>A whole web program, which keeps its host to itself and runs until that is stopped.</summary>
internal sealed class RunningProgram(Task exit, IHostApplicationLifetime lifetime, Uri address) : IAsyncDisposable
{
    public Uri Address => address;

    public bool HasExited => exit.IsCompleted;

    /// <param name="main">The program, which builds its host before it first waits.</param>
    public static async Task<RunningProgram> Start(Func<Task> main)
    {
        HostWatcher watcher = new();
        using IDisposable subscription = DiagnosticListener.AllListeners.Subscribe(watcher);
        Task exit = main();
        IServiceProvider services = watcher.Host!.Services;
        var lifetime = services.GetRequiredService<IHostApplicationLifetime>();
        await TestApi.Until(() => lifetime.ApplicationStarted.IsCancellationRequested);
        IFeatureCollection server = services.GetRequiredService<IServer>().Features;
        return new(exit, lifetime, new(server.GetRequiredFeature<IServerAddressesFeature>().Addresses.Single()));
    }

    public async ValueTask DisposeAsync()
    {
        lifetime.StopApplication();
        await exit;
    }

    /// <summary>Notes the first host that its own thread builds; other tests build theirs meanwhile.</summary>
    private sealed class HostWatcher : IObserver<DiagnosticListener>, IObserver<KeyValuePair<string, object?>>
    {
        private readonly int _thread = Environment.CurrentManagedThreadId;

        public IHost? Host { get; private set; }

        public void OnNext(DiagnosticListener value)
        {
            if (value.Name == "Microsoft.Extensions.Hosting")
            {
                value.Subscribe(this);
            }
        }

        public void OnNext(KeyValuePair<string, object?> value)
        {
            if (Environment.CurrentManagedThreadId == _thread)
            {
                Host ??= value.Value as IHost;
            }
        }

        public void OnCompleted()
        {
        }

        public void OnError(Exception error)
        {
        }
    }
}
