using System.Diagnostics;
using Npgsql;
using Sublinear.Orleans;

namespace Sublinear.Cluster;

internal sealed class PostgreSql(int port) : Database(port)
{
    private const string Invariant = "Npgsql";
    private const string DebianFolder = "/usr/lib/postgresql";

    public override string Name => "postgresql";

    public override bool IsInstalled => Initdb is not null;

    // PostgreSQL refuses to run as root.
    private static string Owner => Environment.IsPrivilegedProcess ? "nobody" : "";

    private static string? Initdb => Find(
        "initdb",
        from version in Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder) : []
        orderby version descending
        select Path.Combine(version, "bin"));

    // Three silos and their clients stay within the server's 100 connections.
    private string ConnectionString =>
        $"Host=127.0.0.1;Port={Port};Username=sublinear;Database=postgres;MaxPoolSize=20";

    internal override async Task<ChildProcess> StartAsync(string folder)
    {
        string data = Path.Combine(folder, Name);
        if (!File.Exists(Path.Combine(data, "PG_VERSION")))
        {
            MakeFolder(data);
            ChildProcess.Run(Command("initdb", data, "--username=sublinear", "--auth=trust", "--locale=C", "-EUTF8"));
        }

        // Killing the server would leave its workers and its shared memory behind.
        ChildProcess server = await ChildProcess.StartAsync(
            Command("postgres", data, "-h", "127.0.0.1", "-p", $"{Port}", "-k", ""),
            folder,
            "ready to accept connections",
            stop: Command("pg_ctl", data, "stop", "--mode=immediate"));
        try
        {
            await CreateTables();
            return server;
        }
        catch
        {
            server.Dispose();
            throw;
        }
    }

    protected override ISiloBuilder Connect(ISiloBuilder silo) => silo
        .UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = (Invariant, ConnectionString))
        .AddAdoNetGrainStorage(
            SublinearSiloExtensions.StorageName,
            options => (options.Invariant, options.ConnectionString) = (Invariant, ConnectionString));

    protected override IClientBuilder Connect(IClientBuilder client) => client
        .UseAdoNetClustering(options => (options.Invariant, options.ConnectionString) = (Invariant, ConnectionString));

    private static ProcessStartInfo Command(string program, string data, params string[] arguments) =>
        new(Path.Combine(Path.GetDirectoryName(Initdb)!, program), ["-D", data, .. arguments])
        {
            UserName = Owner,
            WorkingDirectory = data,
        };

    private static void MakeFolder(string data)
    {
        DirectoryInfo folder = Directory.CreateDirectory(data);
        if (Owner != "" && !OperatingSystem.IsWindows())
        {
            folder.Parent!.UnixFileMode |= UnixFileMode.OtherExecute;
            ChildProcess.Run(new("chown", [Owner, data]));
        }
    }

    private async Task CreateTables()
    {
        await using var source = NpgsqlDataSource.Create(ConnectionString);
        await using NpgsqlCommand command =
            source.CreateCommand(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "postgresql.sql")));
        await command.ExecuteNonQueryAsync();
    }
}
