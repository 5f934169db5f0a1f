using System.Buffers;
using System.Numerics.Tensors;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Recommendation;

/// <summary>Scores a row a by its projection a V V'.</summary>
internal sealed class ProjectionScorer : IScorer
{
    // V, then the mean of a centred model.
    private readonly DenseMatrix _vectors;
    private readonly ItemIndex _byScore;
    private readonly OnDemand<ItemIndex> _byDirection;
    private readonly OnDemand<ItemDraws> _draws;

    public ProjectionScorer(SvdResult model)
    {
        Model = model;
        _vectors = model.Mean.IsEmpty ? model.V : model.V.Beside(DenseMatrix.OfColumn(model.Mean));
        _byScore = new(_vectors);
        _byDirection = new(() => new(Directions(model.V.Copy())));
        _draws = new(() => new(_vectors));
    }

    public SvdResult Model { get; }

    public int Items => Model.V.Rows;

    public int? Top(in History history, Candidates candidates, Span<ScoredItem> destination)
    {
        double[] memory = ArrayPool<double>.Shared.Rent(_vectors.Columns);
        Span<double> query = memory.AsSpan(0, _vectors.Columns);
        int? count = TryPlace(history, query) ? _byScore.Search(query, candidates, destination) : null;
        ArrayPool<double>.Shared.Return(memory);
        return count;
    }

    /// <summary>Null if the model knows nothing of the user.</summary>
    public ScoredItem[]? Draw(in History history, Candidates candidates, int count, RandomSource random)
    {
        double[] query = new double[_vectors.Columns];
        return TryPlace(history, query) ? _draws.Value.Draw(query, candidates, count, random) : null;
    }

    public int? Similar(int item, Candidates candidates, Span<ScoredItem> destination)
    {
        Span<double> direction = Directions(Model.V.TakeRows([item], null, Job.Serial)).Values;
        return direction.ContainsAnyExcept(0.0) ? _byDirection.Value.Search(direction, candidates, destination) : null;
    }

    public double Contribution(int rated, double value, int item) =>
        value * TensorPrimitives.Dot(Model.V.Row(rated), Model.V.Row(item));

    /// <summary>
    /// Writes the user's coordinates, then 1 for any mean. False if the model can say nothing of them.
    /// </summary>
    private bool TryPlace(in History history, Span<double> query)
    {
        query.Fill(1);
        Model.Transform(history.Items, history.Values, query[..Model.Rank]);
        double length = TensorPrimitives.Norm<double>(query[..Model.Rank]);
        if (!double.IsFinite(length))
        {
            throw new ArgumentException("The user's ratings are too large to square; rescale them.");
        }

        // Coordinates this short are what rounding leaves of ratings that the model has no factor for.
        return history.Items is [int first, ..] && first < Items
            && length > 1e-12 * TensorPrimitives.Norm(history.Values);
    }

    /// <summary>Turns rows of V into unit rows of V diag(s). What is only rounding error becomes zero.</summary>
    private DenseMatrix Directions(DenseMatrix rows)
    {
        double[] factors = Norms.SquaredRows(rows.ScaleColumns(Model.SingularValues.Span), Job.Serial);
        TensorPrimitives.Sqrt(factors, factors);
        double floor = 1e-12 * Model.SingularValues.Span[0];
        return rows.ScaleRows(Array.ConvertAll(factors, length => length > floor ? 1 / length : 0));
    }
}
