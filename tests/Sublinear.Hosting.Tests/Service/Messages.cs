namespace Sublinear.Hosting.Tests.Service;

// The service's JSON, as a client sees it. The benchmarks share this file.
internal sealed record Entry(string User, string Item, double Value);

internal sealed record Scored(string Id, double Score, Scored[]? Because = null);

internal sealed record Receipt(int Accepted, int Duplicates);

internal sealed record Answer(Scored[] Items, bool IsFallback)
{
    public string[] Ids => [.. Items.Select(item => item.Id)];
}

internal sealed record Health(string Status, Dictionary<string, long> Counts);
