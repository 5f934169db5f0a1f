using System.Globalization;
using Sublinear.IO.Events;
using Sublinear.Matrices;

namespace Sublinear.IO;

/// <summary>Numbers one data set's columns, users and classes as a model or another data set does.</summary>
internal static class Alignment
{
    public static MatrixData Align(MatrixData data, MatrixSchema schema)
    {
        data = data.ColumnIds is null || schema.ColumnIds is null
            ? MatchPositions(MatchIndexBase(data, schema.IndexBase), schema)
            : MatchColumnIds(data, new(schema.ColumnIds.Take(schema.Columns)));
        return MatchClasses(schema.RowIds is null ? data : MatchRowIds(data, schema.RowIds), schema.Classes);
    }

    /// <summary>Aligns a test set to a training set, and gives sparse ones the same width.</summary>
    public static (MatrixData Training, MatrixData Test) Align(MatrixData training, MatrixData test)
    {
        training = ShareIndexBase(training, test);
        MatrixData aligned = Align(test, training.Schema);
        if (aligned.Matrix.Columns == training.Matrix.Columns)
        {
            return (training, aligned);
        }

        Matrix widened = Renumber(training.Matrix, aligned.Matrix.Columns, null);
        return (
            training with { Matrix = widened, ColumnIds = aligned.ColumnIds },
            aligned with { Warnings = test.Warnings });
    }

    /// <summary>
    /// The training set, counted from 0 if the test set shows that their LIBSVM files do. Once a model is fitted it is
    /// too late for that, and the index 0 is an error.
    /// </summary>
    public static MatrixData ShareIndexBase(MatrixData training, MatrixData test) =>
        test.IndexBase == 0 ? MatchIndexBase(training, 0) : training;

    /// <summary>Throws unless the ids start with those that a model was saved with.</summary>
    public static void RequireAligned(IdMap? modelIds, IdMap? ids, string parameter)
    {
        for (int column = 0; column < Math.Min(modelIds?.Count ?? 0, ids?.Count ?? 0); column++)
        {
            if (modelIds![column] != ids![column])
            {
                throw new ArgumentException(
                    $"Column {column} is {Faults.Quote(ids[column])}, and the model's is "
                    + $"{Faults.Quote(modelIds[column])}. Put the data in the model's order with MatrixData.AlignTo.",
                    parameter);
            }
        }
    }

    private static MatrixData MatchIndexBase(MatrixData data, int? indexBase) => (data.IndexBase, indexBase) switch
    {
        (0, 1) => throw Faults.Of($"The file has the index 0, and the model's columns start at 1."),
        (1, 0) => data with
        {
            Matrix = Renumber(data.Matrix, data.Matrix.Columns + 1, column => column + 1),
            IndexBase = 0,
        },
        _ => data,
    };

    private static MatrixData MatchPositions(MatrixData data, MatrixSchema schema)
    {
        int columns = data.Matrix.Columns;
        bool named = (data.ColumnIds ?? schema.ColumnIds) is not null;
        if (columns != schema.Columns && (named || data.Matrix is DenseMatrix))
        {
            throw Faults.Of(
                $"The model has {schema.Columns} columns and the file has {columns}, with no ids to match them by.");
        }

        if (named)
        {
            string side = data.ColumnIds is null ? "model" : "file";
            data = data.Warn($"Only the {side} has column ids, so columns are matched by position.");
            return data with { ColumnIds = data.ColumnIds ?? new(schema.ColumnIds!.Take(columns)) };
        }

        return columns < schema.Columns ? data with { Matrix = Renumber(data.Matrix, schema.Columns, null) }
            : columns > schema.Columns ? data.Warn($"{Unknown(columns - schema.Columns)}.")
            : data;
    }

    /// <param name="data">The data, which has column ids.</param>
    /// <param name="joint">A copy of the model's ids, to which the data's new ones are added.</param>
    private static MatrixData MatchColumnIds(MatrixData data, IdMap joint)
    {
        int known = joint.Count;
        IEnumerable<string> own = data.ColumnIds!.Take(data.Matrix.Columns);
        own = data.Matrix is DenseMatrix ? InCaseOf(joint, own) : IdSpelling.AsIn(joint, data.ColumnIds!, own);
        int[] places = [.. own.Select(id => joint.GetOrAdd(id))];
        if (known > 0 && places.Length > 0 && places.Min() >= known)
        {
            throw Faults.Of($"The file has none of the model's column ids, such as {Faults.Quote(joint[0])}.");
        }

        if (joint.Count > known)
        {
            data = data.Warn($"{Unknown(joint.Count - known)}: {Faults.QuoteAll(joint.Skip(known), most: 5)}.");
        }

        if (data.Matrix is not DenseMatrix)
        {
            CsrMatrix renumbered = Renumber(data.Matrix, joint.Count, column => places[column]);
            return data with { Matrix = renumbered, ColumnIds = joint };
        }

        int[] sources = Invert(places, joint.Count)[..known];
        return Array.IndexOf(sources, -1) is >= 0 and int missing
            ? throw Faults.Of($"The file has no column {Faults.Quote(joint[missing])}, which the model needs.")
            : data with
            {
                Matrix = places.SequenceEqual(Enumerable.Range(0, known))
                    ? data.Matrix
                    : data.Matrix.SelectColumns(sources),
                ColumnIds = new(joint.Take(known)),
            };
    }

    private static MatrixData MatchRowIds(MatrixData data, IdMap users)
    {
        if (data.RowIds is not { } own || !data.Labels.IsEmpty)
        {
            throw Faults.Of($"The model's rows are users with ids, and the file's are not.");
        }

        IdMap joint = new(users);
        int[] places = [.. own.Take(data.Matrix.Rows).Select(id => joint.GetOrAdd(id))];
        return data.TakeSparseRows(Invert(places, joint.Count)) with { RowIds = joint };
    }

    /// <summary>Classes that the model lacks are numbered after its own.</summary>
    private static MatrixData MatchClasses(MatrixData data, IdMap? classes)
    {
        if (classes is null || data.Labels.IsEmpty)
        {
            return data.Classes is null
                ? data
                : throw Faults.Of($"The file's labels are text, and the training file's are not.");
        }

        IdMap all = new(classes);
        double[] labels = Array.ConvertAll(
            data.Labels.ToArray(),
            label => (double)all.GetOrAdd(data.Classes?[(int)label] ?? label.ToString(CultureInfo.InvariantCulture)));
        return data with { Labels = labels, Classes = all };
    }

    private static string Unknown(int count) =>
        FormattableString.Invariant($"The model does not know {count:N0} of the file's columns, and leaves them out");

    /// <summary>A table's headings, spelled as the model spells them where only their letter case differs.</summary>
    private static IEnumerable<string> InCaseOf(IdMap modelIds, IEnumerable<string> ids)
    {
        StringComparer anyCase = StringComparer.OrdinalIgnoreCase;
        (ILookup<string, string> known, ILookup<string, string> own) =
            (modelIds.ToLookup(id => id, anyCase), ids.ToLookup(id => id, anyCase));
        return ids.Select(id => known[id].Count() == 1 && own[id].Count() == 1 ? known[id].First() : id);
    }

    /// <summary>For each place, what goes there, or -1.</summary>
    private static int[] Invert(int[] places, int count)
    {
        int[] sources = new int[count];
        Array.Fill(sources, -1);
        for (int source = 0; source < places.Length; source++)
        {
            sources[places[source]] = source;
        }

        return sources;
    }

    /// <summary>Entries stay where they are stored, so their times still go with them.</summary>
    private static CsrMatrix Renumber(Matrix matrix, int columns, Converter<int, int>? place)
    {
        CsrMatrix sparse = matrix.ToCsr();
        ReadOnlyMemory<int> indices =
            place is null ? sparse.Indices : Array.ConvertAll(sparse.Indices.ToArray(), place);
        return CsrMatrix.Trusted(columns, sparse.Offsets, indices, sparse.Values);
    }
}
