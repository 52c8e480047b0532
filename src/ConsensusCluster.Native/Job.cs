using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// One call, on a thread of its own. Its messages are any number of <c>progress</c>, then one <c>result</c> or
/// <c>error</c>.
/// </summary>
internal sealed class Job : IProgress<PipelineEvent>, IDisposable
{
    // Made beforehand, since it is sent when no other message can be made.
    private static readonly nint OutOfMemory =
        Marshal.StringToCoTaskMemUTF8("""{"error": "The job does not fit in memory.", "kind": "memory"}""");

    private static int running;

    private readonly BlockingCollection<nint> messages = [];
    private readonly CancellationTokenSource stop = new();
    private readonly LentArrays arrays = new();
    private readonly Thread thread;
    private Language language = Language.Python;
    private nint lastMessage;
    private volatile bool ended, isAnswered;

    public Job(string request)
    {
        thread = new Thread(() => Run(request)) { IsBackground = true, Name = "consensus" };
        thread.Start();
    }

    public static bool AnyRunning => Volatile.Read(ref running) > 0;

    public nint Poll(int milliseconds)
    {
        Marshal.FreeCoTaskMem(lastMessage);
        lastMessage = 0;
        try
        {
            bool nothingWillCome = ended;
            if (messages.TryTake(out lastMessage, milliseconds))
            {
                return lastMessage;
            }

            return nothingWillCome ? OutOfMemory : 0;
        }
        catch (OutOfMemoryException)
        {
            return OutOfMemory;
        }
    }

    public void Report(PipelineEvent value)
    {
        if (ProgressLine.Of(value) is string line)
        {
            Send([("progress", line)]);
        }
    }

    public void Dispose()
    {
        // A kept outcome has the token, and may compute more for a report.
        if (!isAnswered)
        {
            stop.Cancel();
        }

        thread.Join();
        do
        {
            Marshal.FreeCoTaskMem(lastMessage);
        }
        while (messages.TryTake(out lastMessage));

        arrays.Dispose();
        messages.Dispose();
        stop.Dispose();
    }

    private static string KindOf(Exception error) => error switch
    {
        OutOfMemoryException => "memory",
        _ when MemoryPlan.IsShortage(error) => "memory",
        WrongTypeException => "type",
        ArgumentException or FormatException or InputTooLargeException => "value",
        _ => "runtime",
    };

    private void Run(string request)
    {
        Interlocked.Increment(ref running);
        try
        {
            Answer(request);
        }
        catch (OutOfMemoryException)
        {
            // Poll tells of a job that ended without a word.
        }
        finally
        {
            ended = true;
            Interlocked.Decrement(ref running);
        }
    }

    private void Answer(string json)
    {
        try
        {
            var request = Request.Parse(json);
            language = Language.Named(request.Language);
            FieldList result = new Call(request, language, this, stop.Token).Answer();
            isAnswered = true;
            Send([("result", result)]);
        }
        catch (Exception error)
        {
            Exception cause = error is AggregateException ? error.GetBaseException() : error;
            Send([("error", Refusal.PhraseOf(cause) ?? cause.Message), ("kind", KindOf(cause))]);
        }
    }

    private void Send(FieldList message)
    {
        using var json = new MemoryStream();
        JsonFields.Write(json, message, indented: false, Translate);
        json.WriteByte(0);
        nint text = Marshal.AllocCoTaskMem((int)json.Length);
        Marshal.Copy(json.GetBuffer(), 0, text, (int)json.Length);
        messages.Add(text);
    }

    private object Translate(object value) => value switch
    {
        Phrase phrase => phrase.Spell(language.Spell),
        Finding finding => JsonFields.Of(finding, language.Spell),
        ResultTable table => arrays.Lend(table),
        ReadOnlyMemory<int> wholes => arrays.Lend(wholes.Span),
        ReadOnlyMemory<double> reals => arrays.Lend(reals.Span),
        ReadOnlyMemory<float> reals => arrays.Lend(reals.Span),
        _ => value,
    };
}
