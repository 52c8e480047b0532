using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Data that every worker needs whole: the points, or a graph to make runs on. The coordinator sends it once, a stripe
/// to each of some entities, and the workers fetch the stripes from each other. So its own work does not grow with
/// their number. A stripe that is lost comes from the coordinator again.
/// </summary>
internal sealed class Broadcast
{
    // Less is sent to each worker sooner than the further barrier would end.
    private const long FewestBytes = 1 << 20;

    private readonly ParcelKind kind;
    private readonly Func<Parcel> pack;
    private Parcel? packed;

    /// <param name="name">What workers know it by.</param>
    /// <param name="kind">What it is.</param>
    /// <param name="pack">Packs it, to the same bytes each time.</param>
    /// <param name="bytes">About how large it is.</param>
    /// <param name="holders">How many entities may hold a stripe.</param>
    private Broadcast(long name, ParcelKind kind, Func<Parcel> pack, long bytes, int holders) =>
        (Name, this.kind, this.pack, Stripes) = (name, kind, pack, bytes < FewestBytes ? 0 : holders);

    public long Name { get; }

    /// <summary>The entities that hold a stripe. With none, each worker fetches all from the coordinator.</summary>
    public int Stripes { get; }

    public static Broadcast Of(Graph graph, int holders) => new(
        Names.Of(graph), ParcelKind.Graph, () => GraphPacking.PackGraph(graph), sizeof(int) * graph.EdgeCount, holders);

    public static Broadcast Of(PointSet points, NeighbourOptions options, int holders) => new(
        Names.Next(), ParcelKind.Points, () => PointPacking.PackPoints(points, options),
        (long)sizeof(float) * points.Values.Length, holders);

    public static Broadcast Of(Landscape landscape, int[][] islands, int holders) => new(
        Names.Next(), ParcelKind.Landscape, () => PointPacking.PackLandscape(landscape.Points, islands),
        (long)sizeof(float) * landscape.Points.Values.Length, holders);

    /// <summary>Gives the entities their stripes.</summary>
    public void Deal(Action<IJob, CancellationToken> run, CancellationToken cancellation)
    {
        if (Stripes > 0)
        {
            run(new Dealing(this), cancellation);
            packed = null;
        }
    }

    /// <summary>Answers <see cref="IJob.Pack"/>.</summary>
    public Parcel? Pack(ParcelKind asked, int index)
    {
        if (asked == ParcelKind.Stripe && index < Stripes)
        {
            return (packed ??= pack()).Stripe(index, Stripes);
        }

        return asked == kind ? packed ??= pack() : null;
    }

    private sealed class Dealing(Broadcast data) : IJob
    {
        private bool isComplete;

        public IAssignment[] Assign(long step) =>
            isComplete ? [] : [.. Enumerable.Range(0, data.Stripes).Select(at => new HoldStripe(step, at, data.Name))];

        public Parcel? Pack(ParcelKind kind, int index) => data.Pack(kind, index);

        public object Unpack(int index, Parcel result) => result;

        public void Accept(int index, object result)
        {
        }

        public void Complete(BarrierFigures figures) => isComplete = true;

        public string Describe(int index) => $"range {index}";
    }
}
