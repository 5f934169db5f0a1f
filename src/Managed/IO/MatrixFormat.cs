namespace Sublinear.IO;

/// <summary>The kinds of file that hold a matrix.</summary>
/// <remarks>
/// In delimited text, spaces around a cell and a separator at a line's end are ignored. Two quotes on different lines
/// are text, if each of the lines is a whole record by itself. A file keeps to one decimal mark, and the other may
/// group thousands.
/// </remarks>
public enum MatrixFormat
{
    /// <summary>
    /// Records of a user, an item and perhaps a rating, in delimited text, JSON or Parquet. Users become rows and items
    /// columns.
    /// </summary>
    /// <remarks>
    /// It is read as CSR, with ids and times. A file whose header does not settle it, and whose first two columns hold
    /// text or whole numbers, is taken as ratings if it has a column of events, or has up to four columns of which the
    /// items are text, the ids recur or one is a time.
    /// </remarks>
    Ratings,

    /// <summary>Delimited text, JSON or Parquet, with a record for each row and a cell for each column.</summary>
    /// <remarks>
    /// It is read as a dense matrix. The first column gives the rows their ids if it holds distinct texts, is ignored,
    /// has no name (as pandas and R write it), or is named as ids (<c>userId</c>) and holds distinct whole numbers.
    /// Beside a target, such a column of numbers stays in the matrix, with a warning.
    /// </remarks>
    Table,

    /// <summary>Matrix Market, in coordinate or array layout.</summary>
    /// <remarks>
    /// Values may be real, integer or a pattern, with any symmetry. Repeated coordinates add up, and explicit zeros
    /// stay stored. The banner must be there, and the number of entries must be the one declared. A 10x Genomics folder
    /// holds <c>matrix.mtx</c>, <c>features.tsv</c> or <c>genes.tsv</c>, and <c>barcodes.tsv</c>, with any prefix; it
    /// gives a row for each barcode and a column for each feature.
    /// </remarks>
    MatrixMarket,

    /// <summary>LIBSVM or SVMlight: a label, then <c>index:value</c> pairs.</summary>
    /// <remarks>
    /// Indices count from 1 unless an index 0 occurs, and may not repeat within a line. <c>qid:</c> and <c>#</c>
    /// comments are skipped.
    /// </remarks>
    LibSvm,

    /// <summary>The UCI bag-of-words format. Documents become rows and words columns.</summary>
    /// <remarks>
    /// Three counts come first, then lines of a document, a word and a count. Repeated pairs add up, and the number of
    /// entries must be the one declared.
    /// </remarks>
    BagOfWords,

    /// <summary>A NumPy array.</summary>
    /// <remarks>
    /// It may hold Booleans, integers or 16- to 64-bit floats, in either byte order, and in C or Fortran order.
    /// </remarks>
    Npy,

    /// <summary>A SciPy sparse matrix, or an archive of one NumPy array.</summary>
    /// <remarks>
    /// The layouts are csr, csc, coo, bsr and dia. Repeated coordinates add up, and explicit zeros stay stored.
    /// </remarks>
    Npz,

    /// <summary>The library's own binary format, a <see cref="MatrixSnapshot"/>, which keeps ids and labels.</summary>
    Snapshot,

    /// <summary>Lines of a user and then any number of their items, each of which counts 1. It is only read.</summary>
    /// <remarks>
    /// Lines are taken as lists if each starts with a new user and they come in three or more lengths. Numbers may also
    /// be written as <c>7: 1, 2, 3</c> or <c>7,"[1, 2, 3]"</c>. A user with no items keeps an empty row.
    /// </remarks>
    Lists,
}
