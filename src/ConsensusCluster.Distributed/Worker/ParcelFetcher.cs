using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>Fetches from the coordinator what one assignment needs, and logs the larger transfers.</summary>
internal sealed class ParcelFetcher(
    IActorRef coordinator, IAssignment assignment, NodeOptions options, CancellationToken cancellation)
{
    /// <summary>Holds the calling thread until the parcel is here.</summary>
    public Parcel Fetch(ParcelKind kind)
    {
        string name = kind == ParcelKind.FoldedVertices ? "folding" : kind.ToString().ToLowerInvariant();
        string what = kind == ParcelKind.Edges ? $"the edges of range {assignment.Index}" : $"the {name}";
        bool isRoutine = kind is ParcelKind.Changes or ParcelKind.Edges or ParcelKind.Shuffle;
        var download =
            new Download(coordinator, new Fetch(assignment.Step, kind, assignment.Index, 0), options.Settings);
        Parcel parcel = download.RunAsync(Announce, cancellation).GetAwaiter().GetResult();
        if (!isRoutine || download.Retries > 0)
        {
            options.Log(
                "fetched", $"fetched {what}: {parcel.Length:N0} bytes, {download.Retries} retries", ("cargo", name),
                ("bytes", parcel.Length), ("retries", download.Retries));
        }

        return parcel;

        void Announce(int chunks)
        {
            if (!isRoutine && chunks > 1)
            {
                options.Log("fetching", $"fetching {what} in {chunks:N0} chunks", ("cargo", name), ("chunks", chunks));
            }
        }
    }
}
