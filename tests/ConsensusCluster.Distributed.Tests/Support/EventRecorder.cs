using System.Collections.Concurrent;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>A log that a test can wait on.</summary>
internal sealed class EventRecorder
{
    private readonly ConcurrentQueue<(string Name, string Message)> events = new();

    public void Write(string name, string message, params (string Key, object Value)[] fields) =>
        events.Enqueue((name, message));

    public string[] Named(string name) => [.. events.Where(entry => entry.Name == name).Select(entry => entry.Message)];

    public void WaitFor(string name, string words = "") => Assert.True(
        SpinWait.SpinUntil(
            () => Named(name).Any(message => message.Contains(words, StringComparison.Ordinal)),
            TimeSpan.FromMinutes(1)),
        $"No '{name}' event with '{words}' among:\n{string.Join('\n', events)}");
}
