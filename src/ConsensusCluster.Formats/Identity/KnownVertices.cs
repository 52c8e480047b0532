using System.Collections;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Formats;

/// <summary>The vertices that the partitions name, and which of them the edge list has mentioned.</summary>
internal sealed class KnownVertices(IdList ids, string source, string reading)
{
    public IdList Ids => ids;

    /// <summary>The file that names them.</summary>
    public string Source => source;

    /// <summary>How that file was understood.</summary>
    public string Reading => reading;

    public bool[] Seen { get; } = new bool[ids.Count];

    /// <summary>The same vertices, for another reading.</summary>
    public KnownVertices Unvisited() => new(ids, source, reading);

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
        IdList list = ids;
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

    public void ReportUnseen(string file, List<string> notes)
    {
        if (Array.IndexOf(Seen, false) >= 0)
        {
            IEnumerable<int> unseen = Enumerable.Range(0, ids.Count).Where(vertex => !Seen[vertex]);
            notes.Add($"{file}: has no edge for {Wording.Vertices(unseen.Count())} of {source} "
                + $"({Wording.Examples(unseen.Select(vertex => ids[vertex]))}); they stay in the result");
        }
    }
}
