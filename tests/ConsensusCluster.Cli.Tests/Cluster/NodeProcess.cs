using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;

namespace ConsensusCluster.Cli.Tests;

/// <summary>
/// A running <c>consensus</c> with a JSON log. Until <see cref="Follow"/> is called the log is read only as far as a
/// test asks, so a process that logs much stands still when the pipe is full. That holds a job in mid-round without a
/// race.
/// </summary>
internal sealed class NodeProcess : IDisposable
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Timer deadline;
    private readonly ConcurrentQueue<string> lines = new();
    private Task? following;

    public NodeProcess(ProcessStartInfo start)
    {
        start.ArgumentList.Add("--log-format");
        start.ArgumentList.Add("json");
        process = Process.Start(start)!;
        deadline = new Timer(_ => process.Kill(), null, Lifetime, Timeout.InfiniteTimeSpan);
    }

    private string Log => string.Join('\n', lines.TakeLast(60));

    public NodeProcess Follow()
    {
        following ??= Task.Factory.StartNew(
            () =>
            {
                while (ReadLine())
                {
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return this;
    }

    public JsonElement[] Events(string name, string words = "") =>
        [.. lines.Where(line => Matches(line, name, words)).Select(line => JsonElement.Parse(line))];

    /// <summary>
    /// Waits until an event with these words has been logged so many times, and returns the last of those.
    /// </summary>
    public JsonElement WaitFor(string name, string words = "", int times = 1)
    {
        for (bool more = true; Events(name, words).Length < times;
            more = following is null ? ReadLine() : !following.Wait(20))
        {
            Assert.True(more, $"The process ended without '{name}' '{words}'. The end of its log:\n{Log}");
        }

        return Events(name, words)[times - 1];
    }

    public void AssertExit(int status)
    {
        Follow().following!.Wait();
        process.WaitForExit();
        Assert.True(process.ExitCode == status, $"Exit status {process.ExitCode}. The end of the log:\n{Log}");
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        deadline.Dispose();
        Kill();
        following?.Wait();
        process.Dispose();
    }

    private static bool Matches(string line, string name, string words) =>
        line.StartsWith($"{{\"event\":\"{name}\"", StringComparison.Ordinal)
            && line.Contains(words, StringComparison.Ordinal);

    private bool ReadLine()
    {
        string? line = process.StandardError.ReadLine();
        lines.Enqueue(line ?? "");
        return line is not null;
    }
}
