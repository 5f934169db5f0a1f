using Sublinear.Cli.Output;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.Recommendation;

namespace Sublinear.Cli.Commands;

internal enum ScoringMethod
{
    Filter,
    Projection,
}

/// <summary>
/// A model to recommend from: a filter, a projection, or both. A file with both is an SVD model that carries a filter,
/// so every reader of SVD models opens it.
/// </summary>
internal sealed record RatingsModel(FilterModel? Filter, SvdResult? Projection)
{
    public ScoringMethod Method => Filter is null ? ScoringMethod.Projection : ScoringMethod.Filter;

    public int Rank => Filter?.Parameters.Rank ?? Projection!.Rank;

    public int Items => Filter?.Items ?? Projection!.V.Rows;

    public static bool IsIn(Snapshot snapshot) => snapshot.Kind is FilterModel.Kind or SvdResult.Kind;

    public static (RatingsModel Model, IdMap? Ids) WithIds(Snapshot snapshot)
    {
        if (!IsIn(snapshot))
        {
            throw new InvalidDataException(
                $"The snapshot is of the kind '{snapshot.Kind}', not '{SvdResult.Kind}' or '{FilterModel.Kind}'.");
        }

        return (
            new(
                FilterModel.IsIn(snapshot) ? FilterModel.WithIds(snapshot).Model : null,
                snapshot.Kind is SvdResult.Kind ? SvdResult.WithIds(snapshot).Model : null),
            snapshot.GetIds("column-ids"));
    }

    public Snapshot ToSnapshot(IdMap? ids) => (Filter, Projection) switch
    {
        (null, _) => Projection!.ToSnapshot(ids),
        (_, null) => Filter.ToSnapshot(ids),
        _ => Projection.ToSnapshot(ids).AddPart(FilterModel.Kind, Filter.ToSnapshot()),
    };

    public Recommender For(MatrixData data) => Filter is null
        ? new(data.Matrix, Projection!, data.RowIds, data.ColumnIds)
        : new(data.Matrix, Filter, data.RowIds, data.ColumnIds);

    /// <summary>Adds the method and its parameters.</summary>
    public void Describe(Report report)
    {
        report.Add("method", Declare.Word(Method)).Add("rank", Rank);
        List<(string, string)> facts = [("Method", Declare.Word(Method)), ("Rank", $"{Rank}")];
        if (Filter is { Parameters: var chosen })
        {
            report.Add("values", Declare.Word(chosen.Values));
            facts.Add(("Values", Declare.Word(chosen.Values)));
            (string Key, string Label, double Value)[] numbers =
            [
                ("neighbors", "Neighbours", chosen.Neighbors),
                ("userExponent", "User exponent", chosen.UserExponent),
                ("itemExponent", "Item exponent", chosen.ItemExponent),
                ("historyExponent", "History exponent", chosen.HistoryExponent),
                ("popularityExponent", "Popularity exponent", chosen.PopularityExponent),
                ("leverageExponent", "Leverage exponent", chosen.LeverageExponent),
                ("boost", "Boost", chosen.Boost),
                ("damping", "Damping", chosen.Damping),
                ("taper", "Taper", chosen.Taper),
                ("validationRecall", "Recall@20 in validation", Filter.ValidationRecall ?? double.NaN),
            ];
            Array.ForEach(numbers, number => report.Add(number.Key, number.Value));
            facts.AddRange(numbers.Where(number => !double.IsNaN(number.Value))
                .Select(number => (number.Label, $"{number.Value:0.####}")));
        }

        report.Facts([.. facts]);
    }
}
