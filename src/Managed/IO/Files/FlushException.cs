namespace Sublinear.IO;

/// <summary>The disk did not confirm what was written.</summary>
/// <remarks>
/// A second try proves nothing: Linux marks the pages clean, and the next flush succeeds without writing them.
/// </remarks>
internal sealed class FlushException(string path, string reason, Exception? cause = null)
    : IOException($"{path} could not be flushed to the disk: {reason}", cause);
