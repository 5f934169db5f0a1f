using Sublinear.Hosting.Tests.Service;

namespace Sublinear.Bench.Suites.Service;

internal sealed class KillSuite : Suite
{
    private const int Kills = 50;

    public override string Name => "service-kills";

    public override string Title => "Killing the service";

    public override bool IsOnPage => true;

    public override string Method => """
        Clients post, erase and back up, with a checkpoint after each 30 kB of journal. The service gets `kill -9` at
        random moments, and each start is checked against what was acknowledged.
        """;

    public override bool IsDefault => false;

    protected override void Run()
    {
        KillTrial trial = new(seed: 1);
        trial.Run(Kills).GetAwaiter().GetResult();
        Report.Table(
            "Recovery",
            ["kills", "in checkpoints", "in backups", "updates", "erasures", "lost, repeated or revived"],
            [
                [
                    $"{Kills}", $"{trial.KillsInCheckpoints}", $"{trial.KillsInBackups}",
                    $"{trial.AcknowledgedUpdates:N0}", $"{trial.AcknowledgedErasures:N0}", $"{trial.Faults.Count}",
                ],
            ]);
        if (trial.Faults.Count > 0)
        {
            throw new InvalidOperationException(string.Join('\n', trial.Faults));
        }
    }
}
