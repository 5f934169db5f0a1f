Task("cluster")
    .Description(
        "Runs three silos on loopback until Enter or Ctrl-C, with their data in artifacts/cluster. "
        + "--database=postgresql takes the place of Redis.")
    .Does(() => Run(
        "dotnet",
        $"run --project samples/Cluster --configuration Release -- up artifacts/cluster {Argument("database", "")}"));
