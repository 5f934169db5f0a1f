using Microsoft.ML;
using Microsoft.ML.Data;
using Sublinear.LowRank;

namespace Sublinear.ML;

/// <summary>The pipeline step that <see cref="TruncatedSvdCatalog.TruncatedSvd"/> makes.</summary>
public sealed class TruncatedSvdEstimator : IEstimator<TruncatedSvdTransformer>
{
    private readonly TransformsCatalog _catalog;
    private readonly string _output;
    private readonly string _input;
    private readonly int _rank;
    private readonly SvdOptions? _options;

    internal TruncatedSvdEstimator(
        TransformsCatalog catalog, string output, string input, int rank, SvdOptions? options) =>
        (_catalog, _output, _input, _rank, _options) = (catalog, output, input, rank, options);

    /// <summary>Reads the column into memory in one pass, sparse if its vectors are, and factors it.</summary>
    /// <exception cref="ArgumentException">
    /// The column is absent or of another type, a value is not finite, or the rank or an option is out of range.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The fit needs more memory than the machine has.</exception>
    public TruncatedSvdTransformer Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        DataViewType? type = input.Schema.GetColumnOrNull(_input)?.Type;
        if (type is not VectorDataViewType { Size: > 1 } vector || vector.ItemType != NumberDataViewType.Single)
        {
            throw WrongColumn(type?.ToString(), nameof(input));
        }

        SvdResult model = Svd.Truncated(input.ToMatrix(_input), _rank, _options);
        return new(model, StoredProjection.Load(model, _output, _input));
    }

    /// <summary>The columns that the fitted step will give. A pipeline asks this before it fits anything.</summary>
    /// <exception cref="ArgumentException">The column is absent or of another type.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        SchemaShape.Column column = inputSchema.LastOrDefault(each => each.Name == _input);
        if (column.Kind is not SchemaShape.Column.VectorKind.Vector || column.ItemType != NumberDataViewType.Single)
        {
            throw WrongColumn(column.Name is null ? null : $"{column.ItemType} ({column.Kind})", nameof(inputSchema));
        }

        return _catalog.ProjectToPrincipalComponents(_output, _input, rank: _rank).GetOutputSchema(inputSchema);
    }

    private ArgumentException WrongColumn(string? type, string argument) => new(
        $"The column '{_input}' is {(type is null ? "absent" : $"of the type {type}")}; the SVD needs vectors of two "
        + "or more floats, of a fixed size. Concatenate, ConvertType or [VectorType(size)] gives those.",
        argument);
}
