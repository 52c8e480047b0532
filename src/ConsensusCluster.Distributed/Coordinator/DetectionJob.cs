using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>Detection runs as a single barrier.</summary>
internal sealed class DetectionJob(
    Broadcast graph, int vertexCount, IReadOnlyList<DetectionRun> runs, Action<int, Partition> onFinished) : IJob
{
    private bool isComplete;

    public Partition[] Partitions { get; } = new Partition[runs.Count];

    public IAssignment[] Assign(long step) =>
        isComplete ? [] : [.. runs.Select((run, index) => new Detect(step, index, graph.Name, graph.Stripes, run))];

    public Parcel? Pack(ParcelKind kind, int index) => graph.Pack(kind, index);

    public object Unpack(int index, Parcel result) => RunPacking.Unpack(result, vertexCount);

    public void Accept(int index, object result)
    {
        Partitions[index] = (Partition)result;
        onFinished(index, Partitions[index]);
    }

    public void Complete(BarrierFigures figures) => isComplete = true;

    public string Describe(int index) => $"detection run {index}";
}
