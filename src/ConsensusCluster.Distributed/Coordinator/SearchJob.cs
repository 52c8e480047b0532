using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>One search as barriers: each gathers every range's proposals, and ends with their validation.</summary>
/// <param name="search">The state, which this changes.</param>
/// <param name="rangeCount">How many ranges to cut the vertices into.</param>
/// <param name="share">Whether the entities are in this process, and can use the problem and the snapshot where they lie.</param>
/// <param name="onRound">Told of each finished round.</param>
internal sealed class SearchJob(MedianSearch search, int rangeCount, bool share, Action<RoundReport, BarrierFigures> onRound) : IJob
{
    private readonly VertexRange[] ranges = search.Problem.Split(rangeCount);
    private readonly Proposal[][] proposals = new Proposal[rangeCount][];

    // Parcels are packed when first asked for. Edges are let go once their range has answered.
    private readonly Parcel?[] edges = new Parcel?[rangeCount];
    private Parcel? ensemble;
    private Parcel? snapshot;
    private Parcel? changes;
    private long stage;

    public IAssignment[] Assign(long step)
    {
        stage = stage == 0 ? step : stage;
        var assignments = new IAssignment[search.IsFinished ? 0 : rangeCount];
        for (int index = 0; index < assignments.Length; index++)
        {
            assignments[index] = new Propose(step, index, stage, search.Round, search.Snapshot.Checksum, changes?.Inline)
            {
                Shared = share ? new SharedSearch(search.Problem, search.Snapshot, ranges[index]) : null,
            };
        }

        return assignments;
    }

    public Parcel? Pack(ParcelKind kind, int index) => kind switch
    {
        ParcelKind.Ensemble => ensemble ??= SearchPacking.PackEnsemble(search.Problem),
        ParcelKind.Snapshot => snapshot ??= SearchPacking.PackSnapshot(search.Snapshot),
        ParcelKind.Changes => changes,
        ParcelKind.Edges when (uint)index < (uint)rangeCount => edges[index] ??= SearchPacking.PackEdges(search.Problem, ranges[index]),
        _ => null,
    };

    public object Unpack(int index, Parcel result) => SearchPacking.UnpackProposals(result, ranges[index], search.Problem.Vertices.Count);

    public void Accept(int index, object result) => (proposals[index], edges[index]) = ((Proposal[])result, null);

    public void Complete(BarrierFigures figures)
    {
        Proposal[] all = RangeProposer.Concatenate(proposals);
        Array.Clear(proposals);
        RoundOutcome outcome = search.EndRound(all, default);
        (ensemble, snapshot, changes) = (null, null, share ? null : SearchPacking.PackChanges(outcome.Moves));
        onRound(outcome.Report, figures);
    }

    public string Describe(int index) => $"range {index}";
}

/// <summary>What an entity in the coordinator's process uses in place of parcels. It may read them until it answers.</summary>
internal sealed record SharedSearch(SearchProblem Problem, Communities Snapshot, VertexRange Range);
