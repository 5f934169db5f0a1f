using Sublinear.IO;

namespace Sublinear.Bench.Suites.Calibration;

/// <summary>The public data sets that the methods are calibrated on. The first four have labels.</summary>
internal static class RealMatrices
{
    public static MatrixData Read(string name) => name switch
    {
        "a9a" => File("regression/a9a"),
        "optdigits" => File("regression/optdigits.tra", new() { Target = "last" }),
        "wine" => File("regression/winequality-red.csv", new() { Target = "last" }),
        "housing" => File(
            "regression/housing.csv",
            new() { Target = "median_house_value", IgnoredColumns = ["ocean_proximity", "total_bedrooms"] }),
        "MovieLens" => File("movielens/ratings.csv"),
        "KOS" => File("kos/docword.kos.txt"),
        "Gowalla" => File("gowalla/train.npz"),
        "Amazon" => File("amazon-book/part.npz"),
        "electricity" => File("series/electricity.npy"),
        "illc1850" => File("mtx/illc1850.mtx.gz"),
        _ => File($"mtx/{name}.mtx"),
    };

    private static MatrixData File(string name, ReadOptions? options = null) =>
        MatrixFile.Read(DataSets.Shared(name), options);
}
