using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using Sublinear.LowRank;
using Sublinear.Matrices;
using Sublinear.ML;

namespace Sublinear.Tests.Examples;

/// <summary>The examples of docs/packages.md.</summary>
public class PackageExamples
{
    [Fact]
    public void MathNet()
    {
        Matrix<double> a = CreateMatrix.SparseOfArray(new double[,] { { 3, 0, 4 }, { 0, 2, 0 } });
        SvdResult svd = Svd.Truncated(a.ToSublinear(), rank: 1);
        Matrix<double> coordinates = a * svd.V.ToMathNet();   // 5 and 0

        Assert.Equal([5, 0], coordinates.Enumerate().Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public void MLNet()
    {
        DataFrame data = DataFrame.LoadCsvFromString("x,y,z\n13,24,30\n7,16,30\n10,20,32\n10,20,28");
        Matrix matrix = data.ToMatrix("x", "y", "z");         // for any job

        var ml = new MLContext();
        var pipeline = ml.Transforms.Concatenate("Features", "x", "y", "z")
            .Append(ml.Transforms.TruncatedSvd("Reduced", "Features", rank: 2, new() { Center = true }));
        var model = pipeline.Fit(data);
        SvdResult svd = model.LastTransformer.Model;          // the singular values and vectors

        using var file = new MemoryStream();                  // or a path
        ml.Model.Save(model, ((IDataView)data).Schema, file);
        IDataView reduced = ml.Model.Load(file, out _).Transform(data);
        float[][] rows = [.. reduced.GetColumn<float[]>("Reduced")];

        Assert.Equal(Math.Sqrt(50), svd.SingularValues.Span[0], 1e-6);
        Reference.AssertClose(svd.Transform(matrix).ToExact(), DenseMatrix.From(rows), 1e-5);
    }
}
