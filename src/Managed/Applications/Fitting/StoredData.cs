using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Applications;

/// <summary>A stored matrix, whose sampled rows are copied whole.</summary>
internal sealed class StoredData : TrainingData
{
    // Wide data is solved by iteration, all of which a check must repeat.
    private const int WidePenalty = 4;

    private readonly Matrix _data;
    private readonly int? _labelled;
    private readonly bool _isWide;
    private ISampleQueryMatrix? _access;

    /// <param name="data">The matrix.</param>
    /// <param name="labelled">How many labels or targets there are, if any.</param>
    public StoredData(Matrix data, int? labelled)
    {
        using MatrixHold hold = data.Hold();
        (_data, _labelled, _isWide) = (data, labelled, IsWide(data.Columns, data.Stored));
        Access.RequireSame(labelled ?? Height, Height, "The numbers of rows and of labels or targets");
        RequireEntries(data.Rows, data.Columns, nameof(data));
    }

    /// <summary>Whether large rows are drawn more often. That makes the sample depend on the columns' units.</summary>
    public bool ByNorm { get; init; } = true;

    /// <summary>For a size of sample, any further guide to its rows.</summary>
    public Func<int, ISampleQueryVector?>? Guide { get; init; }

    public override int FirstSize => 10_000;

    public override long MostSize => Height;

    public override double? WholeCost => PassesPerFit * _data.Stored;

    private int Height => _data.RowsFor(_labelled ?? _data.Rows);

    public override double Cost(int size) =>
        (double)PassesPerFit * FitsPerCheck * (_isWide ? WidePenalty : 1) * _data.Stored * size / Height;

    public override TrainingSample Draw(int size, SampleQueryRun run)
    {
        if (size >= Height)
        {
            return ReadAll(run);
        }

        OuterProductSample rows;
        Matrix entries;
        (long[], Matrix) check;
        using (_data.Hold())
        {
            // Finding the norms also checks the entries.
            ISampleQueryVector norms = RowNorms(run);
            rows = DrawRows(Height, [ByNorm ? norms : null, Guide?.Invoke(size)], size, run.Job);
            (entries, check) = (Take(_data, rows.Indices, run), Check(_data, Height, run));
        }

        return new(rows, null, entries, run.Job) { Check = check, IsWide = _isWide };
    }

    private static (long[], Matrix) Check(Matrix from, int height, SampleQueryRun run)
    {
        long[] rows = DrawCheckRows(height, run.Job);
        return (rows, Take(from, rows, run));
    }

    private static Matrix Take(Matrix from, long[] rows, SampleQueryRun run)
    {
        Matrix taken = from.TakeRows(Array.ConvertAll(rows, row => (int)row), null, run.Job);
        run.Counter.Add(taken.Stored);
        return taken;
    }

    private TrainingSample ReadAll(SampleQueryRun run)
    {
        // One pass checks the entries, and one finds their origin.
        Matrix all = _data.FreezeFor(_labelled ?? _data.Rows, run.Job);
        Norms.CheckedSquaredRows(all, run.Job);
        run.Counter.Add(2 * all.Stored);
        return new(OuterProductSample.All(all.Rows), null, all, run.Job)
        {
            Check = Check(all, all.Rows, run),
            IsWide = _isWide,
        };
    }

    private ISampleQueryVector RowNorms(SampleQueryRun run)
    {
        if (Height < _data.Rows)
        {
            using IRowSource source = RowSource.Of(_data, run.Job);
            return new StoredVector(Array.ConvertAll(source.AllWeights()[..Height], Math.Sqrt));
        }

        run.Counter.Add(_access is null && _data is not DynamicMatrix ? _data.Stored : 0);
        return new RowNormsView(_access ??= SampleQuery.Of(_data));
    }
}
