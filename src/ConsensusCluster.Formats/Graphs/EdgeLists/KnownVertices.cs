using System.Collections;
using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>How the vertices that the partitions name relate to those of an edge list.</summary>
internal enum Coverage
{
    /// <summary>The list must keep to them.</summary>
    All,

    /// <summary>The list may have more.</summary>
    Some,

    /// <summary>One of them may be a header, which the list's own vertices will show.</summary>
    InDoubt,
}

/// <summary>The vertices that the partitions name, and which of them the edge list has mentioned.</summary>
/// <param name="Ids">The vertices.</param>
/// <param name="Source">The file that names them.</param>
/// <param name="Coverage">Whether the list may have others.</param>
internal sealed record KnownVertices(IdList Ids, string Source, Coverage Coverage = Coverage.All)
{
    /// <summary>How that file was understood.</summary>
    public string Reading { get; init; } = "";

    /// <summary>Whether the partitions may be runs on samples, since the user has not said what they are.</summary>
    public bool MaySample { get; init; }

    public bool[] Seen { get; private init; } = new bool[Ids.Count];

    /// <summary>The same vertices, for another reading.</summary>
    public KnownVertices Unvisited() => this with { Seen = new bool[Ids.Count] };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Visit(int vertex)
    {
        // Reading first keeps the threads from fighting over cache lines.
        if (vertex >= 0 && !Seen[vertex])
        {
            Seen[vertex] = true;
        }

        return vertex;
    }

    /// <summary>
    /// Turns the codes at the ends of edges into vertices, up to the first that is none. Returns how many.
    /// </summary>
    public int VisitEnds(Span<RawEdge> edges)
    {
        IdList list = Ids;
        for (int i = 0; i < edges.Length; i++)
        {
            int u = list.PositionOf(edges[i].U), v = list.PositionOf(edges[i].V);
            if ((u | v) < 0)
            {
                return i;
            }

            edges[i] = new RawEdge(Visit(u), Visit(v), edges[i].Weight);
        }

        return edges.Length;
    }

    public byte[] SeenBits()
    {
        byte[] bits = new byte[(Seen.Length + 7) / 8];
        new BitArray(Seen).CopyTo(bits, 0);
        return bits;
    }

    /// <summary>Visits the vertices of another reading's <see cref="SeenBits"/>.</summary>
    public void VisitAll(byte[] bits)
    {
        for (int at = 0; at < bits.Length; at++)
        {
            for (int rest = bits[at]; rest != 0; rest &= rest - 1)
            {
                Seen[Math.Min(Seen.Length - 1, (8 * at) + int.TrailingZeroCount(rest))] = true;
            }
        }
    }

    public void ReportUnseen(string file, List<Finding> findings)
    {
        if (Array.IndexOf(Seen, false) >= 0)
        {
            List<int> unseen = [.. Enumerable.Range(0, Ids.Count).Where(vertex => !Seen[vertex])];
            findings.Add(IdMismatch.WithoutEdges(file, Ids, unseen, Source));
        }
    }
}
