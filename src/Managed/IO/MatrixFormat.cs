namespace Sublinear.IO;

/// <summary>The kinds of file that hold a matrix.</summary>
public enum MatrixFormat
{
    /// <summary>
    /// Records of a user, an item and perhaps a rating, in delimited text, JSON or Parquet. Users become rows and items
    /// columns.
    /// </summary>
    Ratings,

    /// <summary>Delimited text, JSON or Parquet, with a record for each row and a cell for each column.</summary>
    Table,

    /// <summary>Matrix Market, in coordinate or array layout.</summary>
    MatrixMarket,

    /// <summary>LIBSVM or SVMlight: a label, then <c>index:value</c> pairs.</summary>
    LibSvm,

    /// <summary>The UCI bag-of-words format. Documents become rows and words columns.</summary>
    BagOfWords,

    /// <summary>A NumPy array.</summary>
    Npy,

    /// <summary>A SciPy sparse matrix, or an archive of one NumPy array.</summary>
    Npz,

    /// <summary>The library's own binary format, a <see cref="MatrixSnapshot"/>, which keeps ids and labels.</summary>
    Snapshot,

    /// <summary>Lines of a user and then any number of their items, each of which counts 1. It is only read.</summary>
    Lists,
}
