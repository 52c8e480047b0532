using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Takes the entities through steps on their edges, a barrier each, and adds up what those cost each node.
/// </summary>
/// <param name="run">Gives a job to the coordinator actor, and waits for its end.</param>
/// <param name="layout">The graph.</param>
internal sealed class EdgeSteps(Action<IJob, CancellationToken> run, EdgeLayout layout)
{
    private readonly Dictionary<string, double> seconds = [];

    public EdgeLayout Layout { get; set; } = layout;

    /// <summary>What workers may fetch, by its kind. Each is packed when first asked for.</summary>
    public Dictionary<ParcelKind, Lazy<Parcel>> Offered { get; } = [];

    /// <summary>The coordinator's own edges of this wave, for each owner.</summary>
    public Parcel[]? Outbox { get; set; }

    public void Offer(ParcelKind kind, Func<Parcel> pack) => Offered[kind] = new Lazy<Parcel>(pack);

    /// <summary>Runs a step on the first entities, and hands each one's answer over as it comes.</summary>
    /// <exception cref="LostEdgesException">An entity lacks the edges for it.</exception>
    public void Run<T>(
        EdgeRequest request, Func<int, Parcel, T> unpack, Action<int, T> accept, CancellationToken cancellation)
        where T : notnull =>
        run(
            new StepJob(
                this, request, (index, result) => unpack(index, result), (index, answer) => accept(index, (T)answer)),
            cancellation);

    /// <summary>Runs a step, and returns every answer.</summary>
    public T[] Ask<T>(EdgeRequest request, Func<Parcel, T> unpack, CancellationToken cancellation)
        where T : notnull
    {
        var answers = new T[request.Entities];
        Run(request, (_, result) => unpack(result), (index, answer) => answers[index] = answer, cancellation);
        return answers;
    }

    public Holding[] Census(int entities, CancellationToken cancellation) =>
        Ask(new EdgeRequest(EdgeStep.Census, entities), EdgePacking.UnpackHolding, cancellation);

    /// <summary>Each node's part in the steps since the last call, given what its entities now hold.</summary>
    public EdgeWork[] TakeWork(string step, IEnumerable<SortedEdges> held)
    {
        EdgeWork[] work =
        [
            .. held.GroupBy(sorted => sorted.Node)
                .OrderBy(node => node.Key, StringComparer.Ordinal)
                .Select(node => new EdgeWork(
                    step, node.Key, node.Sum(sorted => sorted.Edges), node.Sum(sorted => sorted.BytesGathered),
                    seconds.GetValueOrDefault(node.Key))),
        ];
        seconds.Clear();
        return work;
    }

    private sealed class StepJob(
        EdgeSteps steps, EdgeRequest request, Func<int, Parcel, object> unpack, Action<int, object> accept) : IJob
    {
        private bool isComplete;

        public IAssignment[] Assign(long step) => isComplete
            ? []
            : [.. Enumerable.Range(0, request.Entities)
                .Select(index => new EdgeTask(step, index, request.Kind, steps.Layout, request.Pass, request.Wave))];

        public Parcel? Pack(ParcelKind kind, int index) =>
            kind == ParcelKind.Edges
                ? steps.Outbox?.ElementAtOrDefault(index)
                : steps.Offered.GetValueOrDefault(kind)?.Value;

        public object Unpack(int index, Parcel result) => unpack(index, EdgePacking.RequireEdges(result));

        public void Accept(int index, object result) => accept(index, result);

        public void Complete(BarrierFigures figures)
        {
            isComplete = true;
            foreach (NodeWork node in figures.Work)
            {
                steps.seconds[node.Node] = steps.seconds.GetValueOrDefault(node.Node) + node.Seconds;
            }
        }

        // The other entities would hold their nodes up until their fetches from that worker time out.
        public void OnWorkerGone()
        {
            if (request.Kind == EdgeStep.Gather)
            {
                throw new LostEdgesException();
            }
        }

        public string Describe(int index) => $"range {index}";
    }
}

/// <summary>A step for the first so many entities.</summary>
internal sealed record EdgeRequest(EdgeStep Kind, int Entities, long Pass = 0, int Wave = 0);
