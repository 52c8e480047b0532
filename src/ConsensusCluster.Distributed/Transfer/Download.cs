using System.Diagnostics;
using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Pulls one parcel from an actor. Only a window of chunks is ever under way, so heartbeats, which share the
/// connection, never queue behind much; a chunk that does not come is asked for again.
/// </summary>
internal sealed class Download(IActorRef source, Fetch first, NodeSettings settings)
{
    private readonly TimeSpan firstTimeout = settings.ChunkTimeout;
    private readonly TimeSpan patience = settings.WorkerWait;
    private int retries;

    public int Retries => retries;

    /// <summary>Gets the parcel, telling <paramref name="onStart"/> how many chunks it has.</summary>
    /// <exception cref="OperationCanceledException">Also when the source no longer has the parcel.</exception>
    public async Task<Parcel> RunAsync(Action<int>? onStart, CancellationToken cancellation)
    {
        Chunk head = await GetAsync(0, cancellation).ConfigureAwait(false);
        byte[][] chunks = head.Count > 0
            ? new byte[head.Count][]
            : throw new InvalidDataException("received a parcel of no chunks");
        chunks[0] = head.Bytes;
        onStart?.Invoke(chunks.Length);
        var window =
            new ParallelOptions { MaxDegreeOfParallelism = settings.ChunkWindow, CancellationToken = cancellation };
        await Parallel.ForAsync(1, chunks.Length, window, FillAsync).ConfigureAwait(false);
        return new Parcel(chunks);

        async ValueTask FillAsync(int index, CancellationToken stop) =>
            chunks[index] = (await GetAsync(index, stop).ConfigureAwait(false)).Bytes;
    }

    private async Task<Chunk> GetAsync(int index, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        for (TimeSpan timeout = firstTimeout; ; timeout *= 2)
        {
            try
            {
                return await source.Ask<object>(first with { Chunk = index }, timeout, cancellation)
                    .ConfigureAwait(false) as Chunk
                    ?? throw new OperationCanceledException();
            }
            catch (AskTimeoutException) when (Stopwatch.GetElapsedTime(start) < patience)
            {
                Interlocked.Increment(ref retries);
            }
        }
    }
}
