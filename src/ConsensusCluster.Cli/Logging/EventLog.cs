using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>What a command tells its user on standard error, an event a line. Any thread may write.</summary>
internal abstract class EventLog : IDisposable
{
    private readonly Lock gate = new();
    private readonly HashSet<Finding> said = [];

    /// <summary>Whether the user asked for details, such as Akka's own log.</summary>
    public bool Verbose { get; init; }

    /// <summary>Whether an event of little weight would be written now.</summary>
    protected virtual bool WantsMinorEvents => true;

    /// <param name="name">The event's key in JSON.</param>
    /// <param name="message">The whole line in text.</param>
    /// <param name="fields">Further JSON keys: numbers, booleans, strings, or sequences of them.</param>
    public void Write(string name, string message, params (string Key, object Value)[] fields)
    {
        lock (gate)
        {
            Tolerate(() => WriteLine(name, message, fields));
        }
    }

    /// <summary>
    /// Writes an event that shows progress. A text log leaves a minor one out, unless it has been silent.
    /// </summary>
    public void Progress(bool isMinor, string name, string message, params (string Key, object Value)[] fields)
    {
        if (!isMinor || WantsMinorEvents)
        {
            Write(name, message, fields);
        }
    }

    /// <summary>Writes those findings that it has not written before.</summary>
    public void Say(IEnumerable<Finding> findings)
    {
        lock (gate)
        {
            foreach (Finding finding in findings.Where(said.Add))
            {
                string severity = finding.Severity == Severity.Warning ? "warning" : "note";
                Write(
                    finding.Figures.Length > 0 ? finding.Code : severity,
                    $"{severity}: {finding.Text}",
                    [("code", finding.Code), .. finding.Figures]);
            }
        }
    }

    public void Note(string message) => Write("note", $"note: {message}");

    public void Warn(string message) => Write("warning", $"warning: {message}");

    public void Error(string message) => Write("error", $"error: {message}");

    /// <summary>Says what the command is doing now. Only a terminal shows it.</summary>
    public virtual void Activity(string text)
    {
    }

    /// <summary>Ends the live display, so that results can go to the same terminal.</summary>
    public virtual void EndActivity()
    {
    }

    public abstract void Dispose();

    /// <summary>A log that is closed, or whose disk is full, must not cost the job its result.</summary>
    public static void Tolerate(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException || FileSizeLimit.Caused(error))
        {
        }
    }

    /// <summary>Standard error as a bare stream; one that takes anything if it is closed.</summary>
    protected static Stream OpenOutput()
    {
        Stream output = Stream.Null;
        Tolerate(() => output = Console.OpenStandardError());
        return output;
    }

    protected abstract void WriteLine(string name, string message, (string Key, object Value)[] fields);
}
