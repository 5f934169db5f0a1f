using Sublinear.Matrices;
using Sublinear.Sampling;

namespace Sublinear.Spectral;

/// <summary>A vector, and the function of the values by which its coordinates are multiplied.</summary>
internal sealed record Term(Func<double, double> Gain, ISampleQueryVector Vector);

/// <summary>A map's image of some terms, and the parts of its relative error.</summary>
/// <param name="Vector">The image.</param>
/// <param name="Projecting">The noise of the terms' coordinates.</param>
/// <param name="Model">What the decomposition's error does to it.</param>
internal sealed record Image(ISampleQueryVector Vector, Estimate Projecting, ErrorParts Model)
{
    /// <summary>For a job that can decompose again.</summary>
    public ErrorParts Error => Model with { Noise = ErrorParts.Sum(Model.Noise, Projecting) };
}

/// <summary>
/// The matrices To diag(gain(Values)) From' + Shift I of a decomposition, and their errors. Only the values within the
/// rank count. The sides of a symmetric one must both be left.
/// </summary>
internal sealed record SpectralMap(Decomposition Model, Side From, Side To, double Shift = 0)
{
    public SpectralMap Transposed => this with { From = To, To = From };

    /// <summary>The decomposition in its own coordinates.</summary>
    private DenseSvd Own
    {
        get
        {
            var identity = DenseMatrix.Identity(Model.Values.Length, Model.Values.Length);
            return new(identity, Model.Values, identity);
        }
    }

    /// <summary>The error of the part of low rank, in the Frobenius norm.</summary>
    public ErrorParts ErrorOf(Func<double, double> gain, Job job)
    {
        DenseMatrix own = Middle(gain, Own, Own, job);
        double[] drifts = Array.ConvertAll(
            Model.Replicas, replica => Middle(gain, replica.Vectors, replica.Vectors, job).Add(own, -1).Length());
        return new(
            ErrorParts.Relative(ErrorParts.OfReplicas(drifts), own.Length()),
            Missed(Model.Contrast, job)?.OfMatrix(gain) ?? default,
            new(Model.Residual, 0));
    }

    /// <summary>The sum of the terms' images. The shift acts on the first term's vector alone.</summary>
    public Image Apply(Term[] terms, int samples, MatrixView? view, Job job)
    {
        Projection[] seen = Model[From].Project([.. terms.Select(term => term.Vector)], samples, job);
        DenseMatrix image = Coordinates(Own, Own);
        double lowRank = image.Length();
        double inSpan = 2 * Shift * image.Dot(DenseMatrix.OfColumn(seen[0].Coordinates));
        double size = Math.Sqrt(Math.Max(0, (lowRank * lowRank) + inSpan + (Shift * Shift * seen[0].SquaredNorm)));

        double[] variances =
        [
            .. terms.Zip(seen).SelectMany(pair => Model.Values.Take(Model.Rank)
                .Zip(pair.Second.Variances, (value, variance) => Math.Pow(pair.First.Gain(value), 2) * variance)),
        ];
        double[] drifts = Array.ConvertAll(
            Model.Replicas, replica => Coordinates(replica.Vectors, replica.Duals).Add(image, -1).Length());
        ErrorParts error = new(
            ErrorParts.Relative(ErrorParts.OfReplicas(drifts), size),
            Missed(view?.Contrast, job)?.OfImage(terms, view!, size) ?? default,
            ErrorParts.Relative(new(Model.Residual * lowRank, 0), size));

        ISampleQueryVector vector = Model[To].Vector(image.ToArray());
        return new(
            Shift == 0 ? vector : new VectorCombination([vector, terms[0].Vector], [1, Shift]),
            ErrorParts.Relative(ErrorParts.OfVariances(variances), size), error);

        DenseMatrix Coordinates(DenseSvd vectors, DenseSvd duals) => terms
            .Zip(seen, (term, x) =>
                Middle(term.Gain, vectors, duals, job).Times(DenseMatrix.OfColumn(x.Coordinates), job))
            .Aggregate((sum, part) => sum.Add(part));
    }

    private MissedPart? Missed(Contrast? contrast, Job job) =>
        contrast is { IsExact: false } ? new(this, contrast, job) : null;

    /// <summary>The map in the coordinates of the bases, from one version of the vectors to another.</summary>
    private DenseMatrix Middle(Func<double, double> gain, DenseSvd to, DenseSvd from, Job job) =>
        to.Vectors(To).Copy().ScaleColumns([.. to.Values.Select((value, k) => k < Model.Rank ? gain(value) : 0)])
            .Times(from.Vectors(From).Transposed(job), job);
}
