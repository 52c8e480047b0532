using System.Collections.Concurrent;
using System.Diagnostics;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>A log that a test can wait on.</summary>
internal sealed class EventRecorder
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentQueue<(string Name, string Message, (string Key, object Value)[] Fields)> events = new();

    public void Write(string name, string message, params (string Key, object Value)[] fields) =>
        events.Enqueue((name, message, fields));

    public string[] Named(string name) => [.. events.Where(entry => entry.Name == name).Select(entry => entry.Message)];

    /// <summary>One field of each such event.</summary>
    public T[] Field<T>(string name, string key) =>
    [
        .. events.Where(entry => entry.Name == name)
            .Select(entry => (T)entry.Fields.Single(field => field.Key == key).Value),
    ];

    public void WaitFor(string name, string words = "", int times = 1)
    {
        // It sleeps, since spinning would take a core from the nodes that it waits for.
        for (var clock = Stopwatch.StartNew(); !Has(); Thread.Sleep(20))
        {
            if (clock.Elapsed > Patience)
            {
                IEnumerable<string> log = events.Where(entry => entry.Name != "akka").Select(entry => entry.Message);
                Assert.Fail($"No '{name}' event with '{words}' among:\n{string.Join('\n', log)}");
            }
        }

        bool Has() => Named(name).Count(message => message.Contains(words, StringComparison.Ordinal)) >= times;
    }
}
