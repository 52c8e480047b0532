using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static ConsensusCluster.Core.DistanceTile;
using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>
/// One thread's search for up to 256 points at a time. They meet their own leaf first, and then go together through
/// other leaves, each joining only the visits that its nearest points so far make worthwhile.
/// </summary>
internal sealed class LeafSearch(LeafPoints points, LeafPoints groups, int length)
{
    /// <summary>Candidates whose centres are measured at once, and between which the radii are not renewed.</summary>
    private const int Batch = 8;

    /// <summary>More than the rounding error of a distance over the most features.</summary>
    private const float Slack = 1.001f;

    private readonly DistanceTile centres = new();
    private readonly float[] toHome = new float[MostQueries], radii = new float[MostQueries];
    private readonly byte[] chosen = new byte[MostQueries];

    // For each candidate of a batch, how much further than its own centre each query finds that one, in squares.
    private readonly float[] further = new float[Batch * MostQueries];

    public NearestSoFar Nearest { get; } = new(points, length);

    public NearbyLeaves Nearby { get; } = new(groups);

    /// <summary>Searches the leaves around consecutive slots of one leaf, of which the first begins a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Around(ReadOnlySpan<int> slots, SearchEffort effort, CancellationToken cancellation)
    {
        int home = points.LeafOf(slots[0]), firstBlock = slots[0] / Lanes, blocks = BlocksFor(slots.Length);
        Nearest.Start(slots);
        Nearest.Visit(home, centres.FirstQueries(slots.Length));
        MeasureOne(ref points.Centres[home], points.Blocks, firstBlock, toHome.AsSpan(0, blocks * Lanes));
        ReadOnlySpan<Ranked> candidates = Nearby.Of(ref points.Centres[home], effort.Candidates);
        for (int rank = 0; rank < candidates.Length; rank++)
        {
            if (rank % Batch == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                MeasureCentres(candidates.Slice(rank, Math.Min(Batch, candidates.Length - rank)), firstBlock, blocks);
                MeasureRadii(blocks);
            }

            (int leaf, float squared) = candidates[rank];
            ReadOnlySpan<float> gaps = further.AsSpan(rank % Batch * MostQueries, blocks * Lanes);
            int count = leaf == home ? 0 : Choose(gaps, effort.Reach * SearchEffort.CentreFactor(squared));
            if (count > 0)
            {
                Nearest.Visit(leaf, chosen.AsSpan(0, count));
            }
        }

        // So many neighbours may be wanted that the candidates hold too few.
        if (Nearest.Limits[..slots.Length].Contains(float.MaxValue))
        {
            Everywhere(slots, cancellation);
        }
    }

    /// <summary>
    /// Searches exactly. A query passes over only the leaves whose spheres lie beyond its furthest point.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Everywhere(ReadOnlySpan<int> slots, CancellationToken cancellation)
    {
        ReadOnlySpan<byte> all = centres.FirstQueries(slots.Length);
        Span<int> homes = stackalloc int[slots.Length];
        Nearest.Start(slots);
        for (int query = 0, first = 0; query < slots.Length; query++)
        {
            homes[query] = points.LeafOf(slots[query]);
            if (query + 1 == slots.Length || points.LeafOf(slots[query + 1]) != homes[query])
            {
                Nearest.Visit(homes[query], all[first..(query + 1)]);
                first = query + 1;
            }
        }

        centres.SetQueries(points.Blocks, slots);
        ReadOnlySpan<float> toCentres = centres.Distances;
        for (int leaf = 0; leaf < points.Leaves.Length; leaf++)
        {
            if (leaf % Lanes == 0)
            {
                cancellation.ThrowIfCancellationRequested();
                centres.Measure(all, points.Centres, leaf / Lanes);
                for (int query = 0; query < slots.Length; query++)
                {
                    radii[query] = MathF.Sqrt(Nearest.Limits[query]);
                }
            }

            int count = 0;
            for (int query = 0; query < slots.Length; query++)
            {
                float reach = (radii[query] + points.Radii[leaf]) * Slack;
                chosen[count] = (byte)query;
                count += toCentres[(query * Lanes) + (leaf % Lanes)] <= reach * reach & homes[query] != leaf ? 1 : 0;
            }

            if (count > 0)
            {
                Nearest.Visit(leaf, chosen.AsSpan(0, count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureCentres(ReadOnlySpan<Ranked> batch, int firstBlock, int blocks)
    {
        Span<int> leaves = stackalloc int[Batch];
        for (int i = 0; i < batch.Length; i++)
        {
            leaves[i] = batch[i].Item;
        }

        centres.SetQueries(points.Centres, leaves);
        ReadOnlySpan<Vector512<float>> measured = Lines(centres.Distances), own = Lines(toHome);
        Span<Vector512<float>> gaps = MemoryMarshal.Cast<float, Vector512<float>>(further.AsSpan());
        for (int block = 0; block < blocks; block++)
        {
            centres.Measure(centres.FirstQueries(batch.Length), points.Blocks, firstBlock + block);
            for (int i = 0; i < batch.Length; i++)
            {
                gaps[(i * (MostQueries / Lanes)) + block] = measured[i] - own[block];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureRadii(int blocks)
    {
        for (int query = 0; query < blocks * Lanes; query += Vector128<float>.Count)
        {
            SearchEffort.RadiusFactor(Vector128.Create(Nearest.Limits[query..])).CopyTo(radii, query);
        }
    }

    /// <summary>
    /// Lists the queries whose gap is within so many times their radius's factor. An empty lane's gap is NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(ReadOnlySpan<float> gaps, float times)
    {
        ReadOnlySpan<Vector512<float>> lines = Lines(gaps), units = Lines(radii);
        int count = 0;
        for (int first = 0; first < lines.Length; first += 64 / Lanes)
        {
            ulong bits = 0;
            for (int line = first; line < Math.Min(lines.Length, first + (64 / Lanes)); line++)
            {
                Vector512<float> near = Vector512.LessThanOrEqual(lines[line], units[line] * times);
                bits |= near.ExtractMostSignificantBits() << ((line - first) * Lanes);
            }

            for (; bits != 0; bits &= bits - 1)
            {
                chosen[count++] = (byte)((first * Lanes) + BitOperations.TrailingZeroCount(bits));
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector512<float>> Lines(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector512<float>>(values);
}
