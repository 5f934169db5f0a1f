using System.Globalization;
using Sublinear.Hosting.Tests.Service;
using Sublinear.Matrices;

namespace Sublinear.Bench.Suites.Service;

internal sealed class ServeRecallSuite : Suite
{
    public override string Name => "serve-recall";

    public override string Title => "The service's recall";

    public override bool IsOnPage => true;

    public override bool IsDefault => false;

    public override string Method => """
        `serve` starts on Gowalla's training part with its defaults. Then twenty users give a new item the value 1,000.
        A refit that is asked for chooses its parameters again, which moves recall a little either way.
        """;

    protected override void Run()
    {
        CsrMatrix test = DataSets.Sparse("gowalla/test.npz");
        using ServiceProcess service =
            ServiceProcess.Serve(DataSets.Shared("gowalla/train.npz")).GetAwaiter().GetResult();
        using Caller caller = new(service);
        string atStart = Recall(caller, test);

        caller.Send("/events", Caller.Json(Enumerable.Range(0, 20).Select(n => new Entry($"new {n}", "new", 1000))));
        while (caller.Models() == 1)
        {
            Thread.Sleep(1000);
        }

        string inBackground = Recall(caller, test);
        Report.Table(
            "Recall@20 over HTTP",
            ["at the start", "after the background refit", "after `POST /refit`"],
            [[atStart, inBackground, caller.Send("/refit", []) ? Recall(caller, test) : "failed"]]);
    }

    private static string Recall(Caller caller, CsrMatrix test)
    {
        IEnumerable<double> recalls =
            from user in Enumerable.Range(0, test.Rows)
            let hidden = Array.ConvertAll(test.RowIndices(user).ToArray(), item => $"{item}")
            where hidden.Length > 0
            let answer = caller.Get<Answer>($"/users/{user}/recommendations?count=20")!
            select (double)answer.Ids.Intersect(hidden).Count() / hidden.Length;
        return recalls.Average().ToString("F4", CultureInfo.InvariantCulture);
    }
}
