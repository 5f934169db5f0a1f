using System.CommandLine;
using Sublinear.IO;

namespace Sublinear.Cli.Commands;

internal sealed class TrainCommand : CliCommand
{
    private readonly Argument<string> _file = TrainingOptions.Ratings;
    private readonly Option<string?> _out = Declare.Text("--out", "MODEL", "The model file to write.");
    private readonly TrainingOptions _training = new();

    public TrainCommand()
        : base(
            "train",
            "Train a model to recommend from, and write it to a file.",
            "train ratings.csv --out ratings.model",
            "train plays.csv --out plays.model --tune") =>
        Takes([_file, _out, .. _training.All]);

    protected override void Run(Invocation run)
    {
        ScoringMethod? method = _training.Method(run);
        MatrixData data = TrainingOptions.Read(run, run.Get(_file));
        RatingsModel model = _training.Train(run, data, method);
        run.Write(run.Get(_out), stream => StoredModel<RatingsModel>.Of(model, data).Save(stream, model.ToSnapshot));
        if (!run.Has(_out))
        {
            run.Warn("The model is not kept, since there is no --out.");
        }

        model.Describe(run.Report.Add("users", data.Matrix.Rows).Add("items", model.Items));
    }
}
