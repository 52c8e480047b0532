using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The weighted graph of a search's result, as UMAP defines it and scanpy uses it. A point gives its nearest distinct
/// neighbour the weight 1. The weights of the others fall exponentially with their further distance, at the rate that
/// makes all sum to log2 of the neighbourhood's size. An edge with weights a and b from its ends gets a + b - ab.
/// Vector lanes are points, and each stops by itself, so their number changes nothing.
/// </summary>
internal sealed class Connectivities
{
    /// <summary>UMAP's bound on the rate, in units of the mean distance, and its tolerance for the sum.</summary>
    private const float FastestRate = 1000, Tolerance = 1e-5f;

    /// <summary>Newton's method takes about six steps, and a few dozen if the distances span many scales.</summary>
    private const int MostSteps = 64;

    private readonly NeighbourResult found;
    private readonly float wantedSum;

    // A row for each rank of neighbour, and in it a lane for each point.
    private readonly float[] gaps, weights;

    private Connectivities(NeighbourResult found)
    {
        this.found = found;
        wantedSum = (float)(PortableMath.Log(found.PerPoint + 1) / PortableMath.Log(2));
        gaps = new float[found.PerPoint * Vector<float>.Count];
        weights = new float[gaps.Length];
    }

    public static Graph Of(NeighbourResult found, Parallelism parallelism)
    {
        int slice = Math.Max(AdjacencyRows.BlockSize, Parallelism.SliceCount(found.Count, 4 * parallelism.ThreadCount));
        var collectors = new RowCollector[Parallelism.SliceCount(found.Count, slice)];
        parallelism.ForSlices(found.Count, slice, (start, end) =>
        {
            var weigher = new Connectivities(found);
            RowCollector collector = collectors[start / slice] = new RowCollector(weighted: true);
            for (int first = start; first < end; first += Vector<float>.Count)
            {
                parallelism.Cancellation.ThrowIfCancellationRequested();
                weigher.Collect(first, Math.Min(Vector<float>.Count, end - first), collector);
            }
        });
        RowBlock[] blocks = [.. RowSorter.Sort(found.Count, collectors, parallelism).Blocks];
        parallelism.For(blocks.Length, block => JoinDirections(blocks[block]));
        return new Graph(new AdjacencyRows(found.Count, blocks));
    }

    /// <summary>Files each weight under its later end. The target's last bit keeps the two directions apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(int first, int count, RowCollector collector)
    {
        for (int lane = 0; lane < count; lane++)
        {
            MeasureGaps(found.DistancesOf(first + lane), lane);
        }

        FitWeights();
        for (int lane = 0; lane < count; lane++)
        {
            int point = first + lane, at = lane;
            foreach (int other in found.NeighboursOf(point))
            {
                if (weights[at] > 0)
                {
                    // Without a branch, which would be wrong half of the time.
                    int otherIsEarlier = (other - point) >>> 31, earlier = point + ((other - point) * otherIsEarlier);
                    collector.Add(point + other - earlier, (2 * earlier) + otherIsEarlier, weights[at]);
                }

                at += Vector<float>.Count;
            }
        }
    }

    /// <summary>How much further than the nearest distinct neighbour each one lies, over the mean distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureGaps(ReadOnlySpan<float> distances, int lane)
    {
        double sum = 0, nearest = 0;
        foreach (float distance in distances)
        {
            sum += distance;
            nearest = nearest > 0 ? nearest : distance;
        }

        double overMean = sum > 0 ? (distances.Length + 1) / sum : 0;
        for (int rank = 0; rank < distances.Length; rank++)
        {
            double gap = double.MaxNative(distances[rank] - nearest, 0);
            gaps[(rank * Vector<float>.Count) + lane] = (float)(gap * overMean);
        }
    }

    /// <summary>The sum is convex in the rate, so Newton's steps from 0 rise to the answer and never pass it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitWeights()
    {
        Vector<float> rate = Vector<float>.Zero, fastest = new(FastestRate);
        for (int step = 0; step < MostSteps; step++)
        {
            Vector<float> excess = new(-wantedSum), slope = Vector<float>.Zero;
            for (int at = 0; at < gaps.Length; at += Vector<float>.Count)
            {
                Vector<float> gap = new(gaps, at), weight = PortableMath.ExpOfMinus(gap * rate);
                weight.CopyTo(weights, at);
                excess += weight;
                slope += weight * gap;
            }

            Vector<int> open =
                Vector.GreaterThan(excess, new Vector<float>(Tolerance)) & Vector.LessThan(rate, fastest);
            if (open == Vector<int>.Zero)
            {
                return;
            }

            rate = Vector.ConditionalSelect(open, Vector.Min(rate + (excess / slope), fastest), rate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void JoinDirections(RowBlock block)
    {
        (int[] starts, int[] targets, float[] weights) = (block.Starts, block.Targets, block.Weights!);
        int kept = 0;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            int start = starts[row], end = starts[row + 1], previous = -1;
            float before = 0;
            starts[row] = kept;
            for (int i = start; i < end; i++)
            {
                int target = targets[i] >> 1, repeat = target == previous ? 1 : 0;
                float weight = weights[i], reverse = before * repeat;
                kept -= repeat;
                targets[kept] = previous = target;
                weights[kept++] = float.MinNative(weight + reverse - (weight * reverse), 1);
                before = weight;
            }
        }

        starts[^1] = kept;
    }
}
