Task("bench")
    .Description("Runs the benchmarks, or those in --only=a,b, and rewrites docs/benchmarks.md.")
    .IsDependentOn("build")
    .IsDependentOn("cli")
    .Does(() => Run(
        "artifacts/bin/Sublinear.Bench/release/Sublinear.Bench",
        $"--page docs/benchmarks.md {Argument("only", "").Replace(',', ' ')}",
        ("SUBLINEAR_BENCH_MKL", Mkl("MKL is left out of the benchmarks") ?? "")));
