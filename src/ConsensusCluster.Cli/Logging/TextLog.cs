using System.Diagnostics;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>Plain lines, each after the seconds since the command began. An error stands alone.</summary>
internal class TextLog : EventLog
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(2);

    private readonly long began = Stopwatch.GetTimestamp();

    // The bare stream: Console.Error first sets up encodings and the terminal, which a short run notices.
    private readonly Stream output = OpenOutput();

    private long lastLine = Stopwatch.GetTimestamp();

    protected override bool WantsMinorEvents => Verbose || Stopwatch.GetElapsedTime(lastLine) > LongestSilence;

    public override void Dispose() => output.Dispose();

    protected override void WriteLine(string name, string message, (string Key, object Value)[] fields)
    {
        // Only a stack trace has several lines.
        string text = Words.Printable(message, keepLineEnds: Verbose);
        lastLine = Stopwatch.GetTimestamp();
        Print(name == "error" ? text : $"{Stopwatch.GetElapsedTime(began).TotalSeconds,7:F2}s  {text}");
    }

    protected virtual void Print(string line) => output.Write(Encoding.UTF8.GetBytes(line + Environment.NewLine));
}
