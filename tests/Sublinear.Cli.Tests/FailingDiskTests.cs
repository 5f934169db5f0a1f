namespace Sublinear.Cli.Tests;

/// <summary>The tool as a process of its own, whose system calls really fail.</summary>
public class FailingDiskTests : CommandTest
{
    [SkippableTheory]
    [InlineData("fsync", "error=EIO", "Input/output error")]
    [InlineData("fsync", "error=ENOSPC", "No space left")]
    [InlineData("pwrite64", "error=ENOSPC", "No space left")]
    [InlineData("pwrite64", "error=EFBIG", "too large")]
    public void AFailedWriteOrFlushKeepsTheOldFile(string call, string fault, string cause)
    {
        string target = Write("out.mtx", "old");
        (int status, string error) = Convert(Programs.Failing(call, fault), target);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Equal((1, "old"), (status, File.ReadAllText(Assert.Single(Directory.GetFiles(Folder)))));
    }

    [SkippableFact]
    public void ANewFoldersParentIsFlushed()
    {
        (int status, string error) = Convert(Programs.Failing("fsync", "error=EIO", Folder), PathOf("a/b/out.mtx"));
        Assert.Contains($"{Folder} could not be flushed", error, StringComparison.Ordinal);
        Assert.Equal(1, status);
        Assert.Empty(Directory.GetFileSystemEntries(Folder));
    }

    [SkippableTheory]
    [InlineData("error=EINTR:when=1")]
    [InlineData("error=EINVAL")]
    public void AFolderThatIsSlowOrUnableToFlushIsNoFailure(string fault)
    {
        Assert.Equal(0, Convert(Programs.Failing("fsync", fault, Folder), PathOf("out.mtx")).Status);
        Assert.StartsWith("%%MatrixMarket", File.ReadAllText(PathOf("out.mtx")), StringComparison.Ordinal);
    }

    private static (int Status, string Error) Convert(string[] wrapper, string target)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "Sublinear.Cli.dll");
        return Programs.Run([.. wrapper, "dotnet", tool, "convert", SampleRatings, target]);
    }
}
