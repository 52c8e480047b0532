namespace ConsensusCluster.Testing;

/// <summary>Finds the checkout that the tests were built from, and the real data beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string SharedData { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static string? SkipWithoutSharedData => Directory.Exists(SharedData) ? null : "../shared/data is absent";

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "ConsensusCluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside a checkout.");
        }

        return folder.FullName;
    }
}
