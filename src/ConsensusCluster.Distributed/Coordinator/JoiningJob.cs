using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>The tests of each run's boundaries, as a single barrier.</summary>
internal sealed class JoiningJob(Broadcast graph, Broadcast landscape, IReadOnlyList<Partition> runs) : IJob
{
    // A run is packed when its worker asks, and let go when that has answered.
    private readonly Parcel?[] packed = new Parcel?[runs.Count];

    public Partition[] Joined { get; } = new Partition[runs.Count];

    public BarrierFigures? Figures { get; private set; }

    public IAssignment[] Assign(long step) => Figures is null
        ? [.. runs.Select((_, run) => new JoinPieces(step, run, graph.Name, landscape.Name, landscape.Stripes))]
        : [];

    public Parcel? Pack(ParcelKind kind, int index) => kind switch
    {
        ParcelKind.Partition when index < runs.Count => packed[index] ??= RunPacking.Pack(runs[index]),
        ParcelKind.Graph => graph.Pack(kind, index),
        _ => landscape.Pack(kind, index),
    };

    public object Unpack(int index, Parcel result) => RunPacking.Unpack(result, runs[index].VertexCount);

    public void Accept(int index, object result) => (Joined[index], packed[index]) = ((Partition)result, null);

    public void Complete(BarrierFigures figures) => Figures = figures;

    public string Describe(int index) => $"the joining of run {index}";
}
