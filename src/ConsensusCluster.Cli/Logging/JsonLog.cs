using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>One JSON object a line: <c>event</c>, <c>time</c>, the event's own keys, and <c>message</c>.</summary>
internal sealed class JsonLog : EventLog
{
    private readonly Stream output = OpenOutput();

    public override void Dispose() => output.Dispose();

    protected override void WriteLine(string name, string message, (string Key, object Value)[] fields) =>
        JsonFields.Write(
            output,
            [("event", name), ("time", DateTime.UtcNow.ToString("O")), .. fields, ("message", message)],
            indented: false);
}
