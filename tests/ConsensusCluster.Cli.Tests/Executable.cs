using System.Diagnostics;
using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>Runs the real <c>consensus</c> program.</summary>
internal static class Executable
{
    public static string ExampleGraph { get; } = Path.Combine(Repository.Root, "examples", "graph.edges");

    public static string ExampleRuns { get; } = Path.Combine(Repository.Root, "examples", "runs.csv");

    public static string ExampleTruth { get; } = Path.Combine(Repository.Root, "examples", "truth.csv");

    public static ProcessStartInfo StartInfo(string folder, params string[] arguments) =>
        new(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "consensus.dll"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    public static Finished Run(TempFolder folder, params string[] arguments) => Run(StartInfo(folder.Root, arguments));

    public static Finished Run(ProcessStartInfo start)
    {
        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"The program hung. Its log:\n{error.Result}");
        }

        return new Finished(process.ExitCode, output.Result, error.Result);
    }
}

/// <summary>What a run left on its standard streams.</summary>
internal sealed record Finished(int Status, string Output, string Log)
{
    public string[] LogLines => Log.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    public Finished Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}. The log:\n{Log}");
        return this;
    }

    /// <summary>The events of one name in a JSON log.</summary>
    public JsonElement[] Events(string name) =>
        [.. LogLines.Select(line => JsonElement.Parse(line))
            .Where(entry => entry.GetProperty("event").GetString() == name)];
}
