using System.CommandLine;
using Sublinear.IO;
using Sublinear.LowRank;
using Sublinear.Matrices;

namespace Sublinear.Cli.Commands;

/// <summary>A low-rank model, and a file's data with its columns in the model's order.</summary>
internal sealed record LowRankFit(StoredModel<SvdResult> Fitted, MatrixData Data)
{
    public SvdResult Model => Fitted.Model;

    /// <summary><c>--rank</c>. Its range depends on the file, so it is checked later.</summary>
    public static Option<int?> RankOption(string description) =>
        Declare.Integer("--rank", "K", description, least: int.MinValue);

    /// <summary>Returns the rank, if any, unless no file could make it right.</summary>
    public static int? Checked(int? rank, Matrix matrix)
    {
        int most = Math.Min(matrix.Rows, matrix.Columns);
        return rank < 1 && most > 0
            ? throw new UsageException(
                $"--rank is {rank}; for a {matrix.Rows} x {matrix.Columns} matrix it must be from 1 to {most}.")
            : rank;
    }

    /// <summary>Fits a model.</summary>
    public static LowRankFit Of(Invocation run, MatrixData data, int rank, SvdOptions options)
    {
        Matrix matrix = data.Matrix;
        options = options with { Seed = run.Seed, Threads = run.Threads };
        Checked(rank, matrix);
        SvdResult model = run.Compute(() => Svd.Truncated(matrix, rank, options, run.Progress, run.Cancellation));
        return new(StoredModel<SvdResult>.Of(model, data), data);
    }

    /// <summary>Applies the model that <c>--model</c> names, or returns null if it names none.</summary>
    public static LowRankFit? Stored(
        Invocation run, MatrixData data, ModelOptions options, int? rank, params IEnumerable<Option> fitting)
    {
        if (options.Load(run, path => StoredModel<SvdResult>.Load(path, SvdResult.Kind, SvdResult.WithIds), fitting)
            is not { } stored)
        {
            return null;
        }

        return rank is null || rank == stored.Model.Rank
            ? new(stored, stored.Align(run, data, stored.Model.V.Rows))
            : throw new InvalidDataException($"--rank is {rank}, but the stored model has rank {stored.Model.Rank}.");
    }

    public void Save(Stream stream) => Fitted.Save(stream, Model.ToSnapshot);
}
