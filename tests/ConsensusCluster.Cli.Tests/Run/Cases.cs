using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>Inputs for end-to-end tests of <c>run</c>.</summary>
internal static class Cases
{
    public static string[] Example { get; } =
        ["run", "--graph", Executable.ExampleGraph, "--partitions", Executable.ExampleRuns];

    /// <summary>Two triangles joined by an edge and an isolated vertex, as g.mtx and g.0 to g.2.</summary>
    public static string[] WriteTiny(TempFolder folder)
    {
        folder.Write(
            "g.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n7 7 7\n2 1\n3 1\n3 2\n4 3\n5 4\n6 4\n6 5\n");
        folder.Write("g.0", "0 1 2\n3 4 5\n6\n");
        folder.Write("g.1", "0 1\n2 3 4 5\n6\n");
        folder.Write("g.2", "0 1 2 3\n4 5 6\n");
        return ["run", "--graph", "g.mtx", "--partitions", "g.0", "g.1", "g.2"];
    }

    /// <summary>Runs in process, and returns the summary.</summary>
    public static JsonElement Summary(TempFolder folder, params string[] arguments)
    {
        Executable.Run(folder, [.. arguments, "--in-process", "--summary", "summary.json"]).Succeeded();
        return JsonElement.Parse(File.ReadAllText(folder.PathOf("summary.json")));
    }

    /// <summary>The command ends with status 2 and one line, which holds the given words.</summary>
    public static void AssertRefused(TempFolder folder, string named, params string[] arguments)
    {
        Finished run = Executable.Run(folder, arguments);
        Assert.Equal((2, ""), (run.Status, run.Output));
        Assert.StartsWith("error: ", Assert.Single(run.LogLines));
        Assert.Contains(named, run.Log);
    }

    public static long Number(this JsonElement json, string key) => json.GetProperty(key).GetInt64();

    public static string[] Files(this TempFolder folder) =>
        [.. Directory.GetFileSystemEntries(folder.Root).Select(path => Path.GetFileName(path))
            .Order(StringComparer.Ordinal)];
}
