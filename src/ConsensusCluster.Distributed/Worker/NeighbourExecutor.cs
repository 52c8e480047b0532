using System.Diagnostics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A worker's side of a neighbour search, one call at a time. Any point can be a neighbour, so the node has all,
/// in one index that its entities share.
/// </summary>
internal sealed class NeighbourExecutor(NodeOptions options)
{
    private Marked<NeighbourIndex>? index;

    public Parcel Perform(FindNeighbours find, ParcelFetcher fetcher, Parallelism parallelism)
    {
        if (index?.Name != find.Search)
        {
            index = null;
            index = find.Search == FindNeighbours.Ended ? null : new(find.Search, Build(find, fetcher, parallelism));
        }

        long began = Stopwatch.GetTimestamp();
        var found = new NeighbourRows[find.Count];
        parallelism.For(found.Length, task => found[task] =
            index!.Value.Search(find.First with { Part = find.First.Part + task }, parallelism.Cancellation));
        if (found.Length > 0)
        {
            int points = found.Sum(rows => rows.Points.Length);
            bool isSample = find.First.Effort == NeighbourTask.Sample;
            string whose = isSample ? "a sample" : Words.Count(points, "point");
            double seconds = Math.Round(Stopwatch.GetElapsedTime(began).TotalSeconds, 4);
            options.Log(
                "searched", $"range {find.Index}: the neighbours of {whose} in {seconds:0.000} s",
                ("range", find.Index), ("sample", isSample), ("points", points), ("seconds", seconds));
        }

        return PointPacking.PackRows(found);
    }

    private static NeighbourIndex Build(FindNeighbours find, ParcelFetcher fetcher, Parallelism parallelism)
    {
        (PointSet points, NeighbourOptions wanted) =
            PointPacking.UnpackPoints(fetcher.Fetch(ParcelKind.Points, find.Search, find.Stripes));
        double bytes = NeighbourSearch.BytesOfIndex(points.Count, points.Dimensions);
        Garbage.MakeRoomFor((long)bytes, MemoryPlan.Available);
        return new NeighbourIndex(points, wanted, parallelism);
    }
}
