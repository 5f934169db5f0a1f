using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Sublinear.Tests.Project;

public class PlatformTests
{
    [Fact]
    public void TheKernelsAreTheForcedSetOrTheWidest()
    {
        string widest = Avx512DQ.VL.IsSupported && Avx512BW.IsSupported ? "avx512"
            : Avx2.IsSupported && Fma.IsSupported ? "avx2"
            : AdvSimd.Arm64.IsSupported ? "neon" : "scalar";
        Assert.Equal(Environment.GetEnvironmentVariable("SUBLINEAR_KERNELS") ?? widest, Platform.Kernels);
    }

    [SkippableFact]
    public void TheLapackIsTheOneNamed()
    {
        string? named = Environment.GetEnvironmentVariable("SUBLINEAR_LAPACK");
        Skip.If(named is null, "SUBLINEAR_LAPACK is not set.");
        Assert.Equal(named!.Contains("mkl_rt", StringComparison.Ordinal) ? "mkl" : named, Platform.Lapack);
    }
}
