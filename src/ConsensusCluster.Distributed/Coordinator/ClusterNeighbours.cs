using System.Diagnostics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// One neighbour search on the entities. Each owns a range of consecutive tasks, and answers some in each round.
/// An entity keeps nothing between rounds, so a range that moves has only its current round computed again.
/// </summary>
/// <param name="run">Gives a job to the coordinator actor, and waits for its end.</param>
/// <param name="shards">The number of entities.</param>
/// <param name="stripes">How many of them may hold a stripe of the points.</param>
/// <param name="log">Hears of each round.</param>
internal sealed class ClusterNeighbours(Action<IJob, CancellationToken> run, int shards, int stripes, ClusterLog log)
    : INeighbourHost
{
    // A round's answers are all under way at once, so they must be small beside any node's memory.
    private const long BytesOfRound = 128 << 20, BytesOfAnswer = 16 << 20;

    private Broadcast? sent;
    private int round;

    public NeighbourResult Find(
        PointSet points, NeighbourOptions options, Action<int>? progress, CancellationToken cancellation)
    {
        NeighbourResult found = NeighbourSearch.RunOn(this, points, options, progress, cancellation);
        run(new Round([.. Enumerable.Range(0, shards).Select(Release)], null, 0, 0, _ => { }), cancellation);
        return found;

        static FindNeighbours Release(int range) => new(0, range, FindNeighbours.Ended, 0, default, 0);
    }

    public void Search(
        PointSet points,
        NeighbourOptions options,
        IReadOnlyList<NeighbourTask> tasks,
        Action<NeighbourRows> onFinished,
        CancellationToken cancellation)
    {
        if (sent is null)
        {
            sent = Broadcast.Of(points, options, stripes);
            sent.Deal(run, cancellation);
        }

        bool isSample = tasks[0].Effort == NeighbourTask.Sample;
        int each = options.OthersAmong(points.Count), done = 0;
        long bytes = isSample ? 0 : (long)points.Count * each * (sizeof(int) + sizeof(float));
        int rounds = (int)(bytes / Math.Min(BytesOfRound, BytesOfAnswer * shards)) + 1;
        for (int slice = 0; slice < rounds; slice++)
        {
            long began = Stopwatch.GetTimestamp();
            FindNeighbours[] asked = [.. Enumerable.Range(0, shards).Select(range => Ask(range, slice))];
            var job = new Round(asked, sent, points.Count, each, rows =>
            {
                done += rows.Points.Length;
                onFinished(rows);
            });
            run(job, cancellation);
            string what = isSample ? "a sample" : $"{done:N0}";
            Report($"{what} of {Words.Count(points.Count, "point")}", isSample ? 0 : done, job.Figures!, began);
        }

        FindNeighbours Ask(int range, int slice)
        {
            (int start, int end) = new NeighbourTask((range * rounds) + slice, shards * rounds, 0).ShareOf(tasks.Count);
            return new FindNeighbours(0, range, sent.Name, sent.Stripes, tasks[0] with { Part = start }, end - start);
        }
    }

    private void Report(string what, int done, BarrierFigures figures, long began)
    {
        double seconds = Math.Round(Stopwatch.GetElapsedTime(began).TotalSeconds, 4);
        log(
            "neighbour_round",
            $"neighbours, round {++round}: {what} on {Words.Count(figures.Nodes, "worker")}, {seconds:0.000} s",
            ("round", round), ("points", done), ("nodes", figures.Nodes), ("seconds", seconds));
        figures.Log(log, "neighbours", round);
    }

    private sealed class Round(
        FindNeighbours[] asked, Broadcast? points, int pointCount, int each, Action<NeighbourRows> onFinished) : IJob
    {
        public BarrierFigures? Figures { get; private set; }

        public IAssignment[] Assign(long step) =>
            Figures is null ? [.. asked.Select(find => find with { Step = step })] : [];

        public Parcel? Pack(ParcelKind kind, int index) => points?.Pack(kind, index);

        public object Unpack(int index, Parcel result) =>
            PointPacking.UnpackRows(result, asked[index].Count, pointCount, each);

        public void Accept(int index, object result) => Array.ForEach((NeighbourRows[])result, onFinished);

        public void Complete(BarrierFigures figures) => Figures = figures;

        public string Describe(int index) => $"range {index}";
    }
}
