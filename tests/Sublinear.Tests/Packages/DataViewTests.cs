using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using Sublinear.Matrices;
using Sublinear.ML;

namespace Sublinear.Tests.Packages;

public class DataViewTests
{
    private static readonly VBuffer<float> Dense = new(3, [1, 2, 3]);

    [Fact]
    public void NumbersFlagsAndVectorsGoSideBySide()
    {
        IDataView data = View(new() { Count = 7, Flag = true, Vector = Dense }, new() { Count = -1, Vector = Dense });
        Assert.Equal(
            [[7, 1, 1, 2, 3], [-1, 0, 1, 2, 3]], Assert.IsType<DenseMatrix>(data.ToMatrix()).ToJaggedArray<double>());
        Assert.Equal([[1, 2, 3, 7], [1, 2, 3, -1]], data.ToMatrix("Vector", "Count").ToJaggedArray<double>());
        Assert.Equal([[7, 7], [-1, -1]], data.ToMatrix("Count", "Count").ToJaggedArray<double>());
        Assert.Equal((0, 5), (View().ToMatrix().Rows, View().ToMatrix().Columns));
    }

    [Fact]
    public void OneSparseVectorMakesTheMatrixSparse()
    {
        IDataView data = View(
            new() { Count = 4, Vector = Dense }, new() { Count = 5, Vector = new(3, 1, [9], [2]) },
            new() { Count = 6, Vector = new(3, 0, [], []) }, new() { Count = 7, Vector = Dense });
        Assert.Equal(
            [[4, 1, 2, 3], [5, 0, 0, 9], [6, 0, 0, 0], [7, 1, 2, 3]],
            Assert.IsType<CsrMatrix>(data.ToMatrix("Count", "Vector")).ToJaggedArray<double>());
    }

    [Fact]
    public void AFrameGivesItsNumericColumnsAndItsNullsAreNotZeros()
    {
        DataFrame frame = new(
            new StringDataFrameColumn("name", ["a", null]), new DoubleDataFrameColumn("x", new[] { 0.1, 2 }),
            new DecimalDataFrameColumn("price", new[] { 1.5m, 3 }), new Int32DataFrameColumn("n", new[] { 4, 5 }));
        Assert.Equal([[0.1, 1.5, 4], [2, 3, 5]], frame.ToMatrix().ToJaggedArray<double>());
        frame["n"][1] = null;
        AssertRefused("data", "Row 1 of the column 'n' is null", () => frame.ToMatrix());
        Assert.Equal([[0.1], [2]], frame.ToMatrix("x").ToJaggedArray<double>());
    }

    [Fact]
    public void MistakesNameTheColumnAndTheRow()
    {
        IDataView data = View(new() { Vector = Dense }, new() { Vector = new(3, 1, [float.NaN], [2]) });
        AssertRefused("data", "Row 1 of the column 'Vector' has NaN in slot 2", () => data.ToMatrix());
        AssertRefused("data", "has 1 values", () => View(new Row { Vector = new(1, [1]) }).ToMatrix());
        AssertRefused("columns", "no column 'vector'", () => data.ToMatrix("vector"));
        AssertRefused("columns", "has 'Count', 'Flag', 'Vector'.", () => data.ToMatrix("Name"));
        AssertRefused("columns", "'Key' is of the type Key", () => data.ToMatrix("Key"));
        AssertRefused("columns", "[VectorType(size)]", () => data.ToMatrix("Ragged"));
        AssertRefused("columns", "nothing to read", () => new DataFrame(new StringDataFrameColumn("a")).ToMatrix());
    }

    private static IDataView View(params Row[] rows) => new MLContext().Data.LoadFromEnumerable(rows);

    private static void AssertRefused(string argument, string text, Func<object> call) =>
        Assert.Contains(text, Assert.Throws<ArgumentException>(argument, call).Message);

    private sealed class Row
    {
        public string Name { get; set; } = "";

        public long Count { get; set; }

        public bool Flag { get; set; }

        [KeyType(5)]
        public uint Key { get; set; }

        [VectorType(3)]
        public VBuffer<float> Vector { get; set; }

        public float[] Ragged { get; set; } = [];
    }
}
