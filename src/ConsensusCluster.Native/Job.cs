using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// One call from Python, on a thread of its own. Its messages are any number of <c>progress</c> and <c>note</c>, then
/// one <c>result</c> or <c>error</c>.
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
    private nint lastMessage;
    private volatile bool ended;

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
            return messages.TryTake(out lastMessage, milliseconds) ? lastMessage : nothingWillCome ? OutOfMemory : 0;
        }
        catch (OutOfMemoryException)
        {
            return OutOfMemory;
        }
    }

    public void Report(PipelineEvent value)
    {
        if (value is NoteMade note)
        {
            Send(new JsonObject { ["note"] = note.Text });
        }
        else if (ProgressLine.Of(value) is string line)
        {
            Send(new JsonObject { ["progress"] = line });
        }
    }

    public void Dispose()
    {
        stop.Cancel();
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
        ArgumentException or FormatException or InputTooLargeException => "value",
        _ => "runtime",
    };

    private void Run(string request)
    {
        Interlocked.Increment(ref running);
        try
        {
            Send(Answer(request));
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

    private JsonObject Answer(string request)
    {
        try
        {
            return new JsonObject { ["result"] = Request.Parse(request).Run(arrays, this, stop.Token) };
        }
        catch (Exception error)
        {
            Exception cause = error is AggregateException ? error.GetBaseException() : error;
            return new JsonObject { ["error"] = cause.Message, ["kind"] = KindOf(cause) };
        }
    }

    private void Send(JsonObject message) => messages.Add(Marshal.StringToCoTaskMemUTF8(message.ToJsonString()));
}
