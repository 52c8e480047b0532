using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Fetches what one assignment needs, and logs the larger transfers. Each call holds its thread until the data is here.
/// </summary>
internal sealed class ParcelFetcher(
    IActorRef coordinator, Func<IActorRef> region, IAssignment assignment, NodeOptions options,
    CancellationToken cancellation)
{
    private const int SourcesAtOnce = 4;

    private int retries;

    /// <summary>Fetches a parcel from the coordinator.</summary>
    public Parcel Fetch(ParcelKind kind)
    {
        bool isRoutine = kind is ParcelKind.Changes or ParcelKind.Edges or ParcelKind.Shuffle or ParcelKind.Stripe
            || (kind is ParcelKind.Partition && assignment is JoinPieces);
        Parcel parcel = FromCoordinatorAsync(kind, assignment.Index, Announce, cancellation).GetAwaiter().GetResult();
        return isRoutine && retries == 0 ? parcel : Logged(kind, parcel);

        void Announce(int chunks)
        {
            if (!isRoutine && chunks > 1)
            {
                options.Log(
                    "fetching", $"fetching {Describe(kind)} in {chunks:N0} chunks",
                    ("cargo", CargoOf(kind)), ("chunks", chunks));
            }
        }
    }

    /// <summary>Fetches a <see cref="Broadcast"/>.</summary>
    public Parcel Fetch(ParcelKind kind, long name, int stripes)
    {
        if (stripes == 0)
        {
            return Fetch(kind);
        }

        var parts = new Parcel[stripes];
        FromEach(stripes, async (stripe, stop) => parts[stripe] =
            await FromPeerAsync(Distributed.Fetch.StripeOf(name, stripe), stop).ConfigureAwait(false)
            ?? await FromCoordinatorAsync(ParcelKind.Stripe, stripe, null, stop).ConfigureAwait(false));
        return Logged(kind, new Parcel([.. parts.SelectMany(part => part.Chunks)]));
    }

    /// <summary>Fetches this entity's edges of one wave from every source.</summary>
    /// <exception cref="LostEdgesException">A source no longer has them.</exception>
    public void FetchWave(long wave, int[] sources, Action<Parcel> onParcel) =>
        FromEach(sources.Length, async (source, stop) => onParcel(
            await FromPeerAsync(Distributed.Fetch.FromPeer(wave, sources[source], assignment.Index), stop)
                .ConfigureAwait(false) ?? throw new LostEdgesException()));

    private static string CargoOf(ParcelKind kind) =>
        kind == ParcelKind.FoldedVertices ? "folding" : kind.ToString().ToLowerInvariant();

    private string Describe(ParcelKind kind) =>
        kind == ParcelKind.Edges ? $"the edges of range {assignment.Index}" : $"the {CargoOf(kind)}";

    private Parcel Logged(ParcelKind kind, Parcel parcel)
    {
        options.Log(
            "fetched", $"fetched {Describe(kind)}: {parcel.Length:N0} bytes, {retries} retries",
            ("cargo", CargoOf(kind)), ("bytes", parcel.Length), ("retries", retries));
        retries = 0;
        return parcel;
    }

    // Assignments start at different sources, so that they do not all call on one node at once.
    private void FromEach(int sources, Func<int, CancellationToken, ValueTask> fetch)
    {
        var window = new ParallelOptions { MaxDegreeOfParallelism = SourcesAtOnce, CancellationToken = cancellation };
        Parallel.ForAsync(0, sources, window, (turn, stop) => fetch((turn + assignment.Index) % sources, stop))
            .GetAwaiter().GetResult();
    }

    private Task<Parcel> FromCoordinatorAsync(
        ParcelKind kind, int index, Action<int>? onStart, CancellationToken stop) =>
        DownloadAsync(coordinator, new Fetch(assignment.Step, kind, index, 0), onStart, stop);

    // Null if the entity does not have it, because it has moved.
    private async Task<Parcel?> FromPeerAsync(Fetch fetch, CancellationToken stop)
    {
        try
        {
            return await DownloadAsync(region(), fetch, null, stop).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return null;
        }
    }

    private async Task<Parcel> DownloadAsync(
        IActorRef source, Fetch fetch, Action<int>? onStart, CancellationToken stop)
    {
        var download = new Download(source, fetch, options.Settings);
        Parcel parcel = await download.RunAsync(onStart, stop).ConfigureAwait(false);
        Interlocked.Add(ref retries, download.Retries);
        return parcel;
    }
}
