using System.Diagnostics;
using System.Text;

namespace ConsensusCluster.Cli;

/// <summary>Plain lines, each after the seconds since the command began. An error stands alone.</summary>
internal class TextLog : EventLog
{
    private readonly long began = Stopwatch.GetTimestamp();

    // The bare stream: Console.Error first sets up encodings and the terminal, which a short run notices.
    private readonly Stream output = Console.OpenStandardError();

    public override void Dispose() => output.Dispose();

    protected override void WriteLine(string name, string message, (string Key, object Value)[] fields) =>
        Print(name == "error" ? message : $"{Stopwatch.GetElapsedTime(began).TotalSeconds,7:F2}s  {message}");

    protected virtual void Print(string line) => output.Write(Encoding.UTF8.GetBytes(line + Environment.NewLine));
}
