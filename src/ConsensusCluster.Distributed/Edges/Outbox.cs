using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>One thread's edges of one wave, packed for each owner that wants them.</summary>
internal sealed class Outbox(bool[] wanted)
{
    private readonly ArcWriter?[] writers = new ArcWriter?[wanted.Length];

    /// <summary>The entries given to <see cref="Add"/>, wanted or not.</summary>
    public long Count { get; private set; }

    /// <summary>The parcel of each owner, from several threads' outboxes.</summary>
    public static Parcel[] Close(IReadOnlyList<Outbox> outboxes, int owners)
    {
        var parcels = new Parcel[owners];
        for (int owner = 0; owner < owners; owner++)
        {
            List<byte[]> chunks = [.. outboxes.SelectMany(outbox => outbox.writers[owner]?.Finish() ?? [])];
            parcels[owner] = new Parcel(chunks.Count > 0 ? chunks : [[]]);
        }

        return parcels;
    }

    /// <summary>Files each edge with the holder of its later vertex, and drops self-loops.</summary>
    public void AddEdges(ReadOnlySpan<Edge> edges, Striping striping)
    {
        (int vertex, int holder, int row) = (0, 0, 0);
        foreach ((int u, int v) in edges)
        {
            if (Math.Max(u, v) != vertex)
            {
                (holder, row) = striping.Place(vertex = Math.Max(u, v));
            }

            if (u != v)
            {
                Add(holder, row, Math.Min(u, v));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int owner, int row, int target)
    {
        Count++;
        if (wanted[owner])
        {
            (writers[owner] ??= new ArcWriter()).Add(row, target);
        }
    }

    /// <summary>Files the edges of the folded graph by its ranges, which have one length.</summary>
    internal readonly struct ByRange(Outbox outbox, int rangeLength) : IArcSink
    {
        public void Add(int from, int to)
        {
            (int range, int row) = Math.DivRem(from, rangeLength);
            outbox.Add(range, row, to);
        }
    }
}
