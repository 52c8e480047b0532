namespace ConsensusCluster.Cli;

/// <summary>What a command tells its user on standard error, an event a line. Any thread may write.</summary>
internal abstract class EventLog : IDisposable
{
    private readonly Lock gate = new();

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
            WriteLine(name, message, fields);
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

    protected abstract void WriteLine(string name, string message, (string Key, object Value)[] fields);
}
