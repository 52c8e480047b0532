using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// One search as barriers. A round gathers every range's proposals and validates them. Where workers hold the edges,
/// the links of followers and the evidence for merges take a barrier each. After a <see cref="LostEdgesException"/>
/// the job may be run again, and repeats the barrier that it was in.
/// </summary>
internal sealed class SearchJob : IJob
{
    private readonly MedianSearch search;
    private readonly bool share;
    private readonly Action<RoundReport, BarrierFigures> onRound;
    private readonly EdgeSteps? edges;
    private readonly VertexRange[] ranges;
    private readonly Proposal[][] proposals;

    // Parcels are packed when first asked for.
    private Parcel? ensemble;
    private Parcel? snapshot;
    private Parcel? changes;
    private long stage;
    private RoundQuestion question;
    private int[] followerSlots = [];
    private MergeEvidence? evidence;
    private BarrierFigures? earlierInRound;

    /// <param name="search">The state, which this changes.</param>
    /// <param name="rangeCount">How many ranges to cut the vertices into.</param>
    /// <param name="share">
    /// Whether the entities are in this process, and can use the problem and the snapshot where they lie.
    /// </param>
    /// <param name="onRound">Told of each finished round.</param>
    /// <param name="edges">The way to the search's edges, if workers hold them.</param>
    public SearchJob(
        MedianSearch search, int rangeCount, bool share, Action<RoundReport, BarrierFigures> onRound,
        EdgeSteps? edges = null)
    {
        (this.search, this.share, this.onRound, this.edges) = (search, share, onRound, edges);
        ranges = edges is null
            ? search.Problem.Split(rangeCount)
            : [.. Enumerable.Range(0, rangeCount).Select(edges.Layout.RangeOf)];
        proposals = new Proposal[rangeCount][];
    }

    /// <summary>The threads for the steps that the coordinator takes itself.</summary>
    public Parallelism Parallelism { get; init; }

    private int VertexCount => search.Problem.Vertices.Count;

    public IAssignment[] Assign(long step)
    {
        stage = stage == 0 ? step : stage;
        if (question == RoundQuestion.MergeEvidence)
        {
            evidence = new MergeEvidence(VertexCount);
        }
        else if (edges is not null && search.LacksFollowerLinks)
        {
            (question, followerSlots) =
                (RoundQuestion.FollowerLinks, new int[checked(VertexCount * FollowerLinks.Each)]);
        }

        var assignments = new IAssignment[search.IsFinished
            ? 0
            : evidence is null ? ranges.Length : edges!.Layout.Holders];
        for (int index = 0; index < assignments.Length; index++)
        {
            assignments[index] = new Propose(
                step, index, stage, search.Round, search.Snapshot.Checksum, changes?.Inline)
            {
                Question = question,
                Range = ranges[index],
                Layout = edges?.Layout,
                Shared = share ? new SharedSearch(search.Problem, search.Snapshot) : null,
            };
        }

        return assignments;
    }

    public Parcel? Pack(ParcelKind kind, int index) => kind switch
    {
        ParcelKind.Ensemble => ensemble ??= SearchPacking.PackEnsemble(search.Problem),
        ParcelKind.Snapshot => snapshot ??= SearchPacking.PackSnapshot(search.Snapshot),
        ParcelKind.Changes => changes,
        _ => edges?.Offered.GetValueOrDefault(kind)?.Value,
    };

    public object Unpack(int index, Parcel result) => (question, EdgePacking.RequireEdges(result)) switch
    {
        (RoundQuestion.FollowerLinks, _) =>
            EdgePacking.UnpackNumbers(result, VertexCount, ranges[index].Count * FollowerLinks.Each),
        (RoundQuestion.MergeEvidence, _) => EdgePacking.UnpackEvidence(result, VertexCount),
        _ => SearchPacking.UnpackProposals(result, ranges[index], VertexCount),
    };

    public void Accept(int index, object result)
    {
        switch (result)
        {
            case Proposal[] found:
                proposals[index] = found;
                break;
            case int[] slots:
                slots.CopyTo(followerSlots, ranges[index].Start * FollowerLinks.Each);
                break;
            case List<EdgeCount> counts:
                counts.ForEach(count => evidence!.Add(count.First, count.Second, count.Edges));
                break;
        }
    }

    public void Complete(BarrierFigures figures)
    {
        earlierInRound = figures = earlierInRound?.Then(figures) ?? figures;
        if (Conclude() is { } outcome)
        {
            (ensemble, snapshot, changes) = (null, null, share ? null : SearchPacking.PackChanges(outcome.Moves));
            earlierInRound = null;
            onRound(outcome.Report, figures);
        }
    }

    public string Describe(int index) => $"range {index}";

    // The round's outcome, or null if it needs another barrier.
    private RoundOutcome? Conclude()
    {
        (RoundQuestion answered, MergeEvidence? counted) = (question, evidence);
        (question, evidence) = (RoundQuestion.Moves, null);
        switch (answered)
        {
            case RoundQuestion.FollowerLinks:
                search.FollowerLinks = new FollowerLinks(followerSlots);
                return null;
            case RoundQuestion.MergeEvidence:
                return search.MoveGroups(communities =>
                    SupportedMerges.Apply(communities, search.Problem.Objective, counted!));
        }

        Proposal[] all = RangeProposer.Concatenate(proposals, Parallelism);
        Array.Clear(proposals);
        if (all.Length == 0 && edges is not null && search.Problem is EdgeProblem { Merges: true })
        {
            question = RoundQuestion.MergeEvidence;
            return null;
        }

        return search.EndRound(all, Parallelism);
    }
}

/// <summary>
/// What an entity in the coordinator's process uses in place of parcels. It may read them until it answers.
/// </summary>
internal sealed record SharedSearch(SearchProblem Problem, Communities Snapshot);
