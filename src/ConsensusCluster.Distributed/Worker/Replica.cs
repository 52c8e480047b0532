using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>A worker node's copy of one search: the problem without its edges, and the snapshot.</summary>
internal sealed class Replica(long stage, SearchProblem problem)
{
    private Communities? snapshot;
    private int round;

    public long Stage => stage;

    public SearchProblem Problem => problem;

    /// <summary>
    /// The snapshot that an assignment is about: from the last round's changes if that is enough, or else fetched
    /// whole.
    /// </summary>
    public Communities CatchUp(Propose propose, ParcelFetcher fetcher, Parallelism parallelism)
    {
        if (snapshot is not null && round == propose.Round - 1)
        {
            Parcel changes =
                propose.Changes is null ? fetcher.Fetch(ParcelKind.Changes) : new Parcel([propose.Changes]);
            snapshot.Apply(SearchPacking.UnpackChanges(changes, problem.Vertices.Count));
            round = propose.Round;
        }

        if (snapshot is null || round != propose.Round || snapshot.Checksum != propose.Checksum)
        {
            snapshot = null;
            snapshot = SearchPacking.UnpackSnapshot(fetcher.Fetch(ParcelKind.Snapshot), problem.Vertices, parallelism);
            round = propose.Round;
        }

        return snapshot.Checksum == propose.Checksum
            ? snapshot
            : throw new InvalidDataException("the snapshot does not match its checksum");
    }
}
