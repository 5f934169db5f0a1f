using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using Sublinear.LowRank;

namespace Sublinear.ML;

/// <summary>Maps a vector x to its coordinates (x - mean) V, in O(rank) for each value that x stores.</summary>
/// <remarks>
/// It computes in single precision. It is saved, and so loaded, as ML.NET's own
/// <see cref="PrincipalComponentAnalysisTransformer"/>: a program that only loads the pipeline needs no Sublinear.
/// </remarks>
public sealed class TruncatedSvdTransformer : ITransformer
{
    private readonly ITransformer _projection;

    internal TruncatedSvdTransformer(SvdResult model, ITransformer projection) =>
        (Model, _projection) = (model, projection);

    /// <summary>The fit, with its singular values. A saved pipeline keeps only what it needs to transform.</summary>
    public SvdResult Model { get; }

    bool ITransformer.IsRowToRowMapper => _projection.IsRowToRowMapper;

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _projection.GetOutputSchema(inputSchema);

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => _projection.Transform(input);

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) =>
        _projection.GetRowToRowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => _projection.Save(ctx);
}
