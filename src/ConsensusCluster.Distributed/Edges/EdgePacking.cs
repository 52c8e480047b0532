using System.Buffers;
using ConsensusCluster.Core;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The parcels of the steps on edges, each writer beside its reader. Readers check every size and index.
/// </summary>
internal static class EdgePacking
{
    public static Parcel Nothing { get; } = Parcel.Pack((ref writer) => writer.Write(true));

    /// <summary>The answer of an entity that lacks the edges for a step.</summary>
    public static Parcel Lost { get; } = Parcel.Pack((ref writer) => writer.WriteNil());

    /// <exception cref="LostEdgesException">The result is <see cref="Lost"/>.</exception>
    public static Parcel RequireEdges(Parcel result) =>
        result.Inline is [MessagePackCode.Nil] ? throw new LostEdgesException() : result;

    public static Parcel PackNumbers(int[] numbers) => Parcel.Pack((ref writer) => writer.WriteIndices(numbers));

    public static int[] UnpackNumbers(Parcel parcel, int limit, int? length = null) =>
        parcel.Unpack((ref reader) => reader.ReadIndices(limit, length));

    public static Parcel PackEdges(List<Edge> edges) =>
        PackNumbers([.. edges.SelectMany(edge => (int[])[edge.U, edge.V])]);

    public static Edge[] UnpackEdges(Parcel parcel, int vertexCount) =>
        [.. UnpackNumbers(parcel, vertexCount).Chunk(2).Select(ends => new Edge(ends[0], ends[^1]))];

    public static Parcel PackBytes(byte[] bytes) => Parcel.Pack((ref writer) => writer.Write(bytes));

    public static byte[] UnpackBytes(Parcel parcel) =>
        parcel.Unpack((ref reader) => reader.ReadBytes()?.ToArray() ?? []);

    public static Parcel PackText(string text) => Parcel.Pack((ref writer) => writer.Write(text));

    public static string UnpackText(Parcel parcel) => parcel.Unpack((ref reader) => reader.ReadString() ?? "");

    public static Parcel PackHolding(Holding holding) => Parcel.Pack((ref writer) =>
    {
        writer.Write(holding.Node);
        writer.Write(holding.HasDataFolder);
        writer.Write(holding.HasShare);
        writer.Write(holding.HasRange);
        writer.Write(holding.BoundaryEdges);
    });

    public static Holding UnpackHolding(Parcel parcel) => parcel.Unpack((ref reader) => new Holding(
        reader.ReadString() ?? "", reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadBoolean(),
        reader.ReadInt64()));

    public static Parcel PackSorted(SortedEdges sorted) => Parcel.Pack((ref writer) =>
    {
        writer.Write(sorted.Node);
        writer.Write(sorted.Edges);
        writer.Write(sorted.Digest);
        writer.Write(sorted.BytesGathered);
    });

    public static SortedEdges UnpackSorted(Parcel parcel) => parcel.Unpack((ref reader) =>
        new SortedEdges(reader.ReadString() ?? "", reader.ReadInt64(), reader.ReadUInt64(), reader.ReadInt64()));

    public static Parcel PackCut(SortedEdges? share) => share is null ? Nothing : PackSorted(share);

    /// <summary>The answer to <see cref="EdgeStep.CutShare"/>: one share, or none.</summary>
    public static SortedEdges[] UnpackCut(Parcel parcel) =>
        parcel.Inline is [MessagePackCode.True] ? [] : [UnpackSorted(parcel)];

    public static Parcel PackShuffle(Shuffle shuffle) => Parcel.Pack((ref writer) =>
    {
        writer.Write(shuffle.IsFolded);
        WriteFlags(ref writer, shuffle.Wanted);
        writer.WriteIndices(shuffle.Sources);
        writer.Write(shuffle.Waves);
    });

    public static Shuffle UnpackShuffle(Parcel parcel, EdgeLayout layout) => parcel.Unpack((ref reader) =>
    {
        var shuffle = new Shuffle(
            reader.ReadBoolean(), ReadFlags(ref reader), reader.ReadIndices(layout.Holders), reader.ReadIndex());
        return shuffle.Wanted.Length == (shuffle.IsFolded ? layout.Ranges : layout.Holders)
            ? shuffle
            : throw new InvalidDataException("the shuffle has other owners");
    });

    public static Parcel PackFolding(TwinFolding folding) => Parcel.Pack((ref writer) =>
    {
        WriteFlags(ref writer, folding.Foldable);
        writer.WriteIndices(folding.SignatureOf);
    });

    public static TwinFolding UnpackFolding(Parcel parcel, int vertexCount) => parcel.Unpack((ref reader) =>
    {
        bool[] foldable = ReadFlags(ref reader);
        return new TwinFolding(reader.ReadIndices(foldable.Length, vertexCount), foldable);
    });

    /// <summary>
    /// Reads a parent for each of some vertices. None may be later than its vertex, or the forest could have a cycle.
    /// </summary>
    public static int[] UnpackParents(Parcel parcel, int count, Func<int, int> vertexAt)
    {
        int[] parents = UnpackNumbers(parcel, int.MaxValue, count);
        for (int i = 0; i < count; i++)
        {
            if (parents[i] > vertexAt(i))
            {
                throw new InvalidDataException(
                    $"received damaged data: {parents[i]} cannot be the parent of {vertexAt(i)}");
            }
        }

        return parents;
    }

    public static Parcel PackSmall(Partition partition, int firstSmall) => Parcel.Pack((ref writer) =>
    {
        writer.Write(partition.CommunityCount);
        writer.Write(firstSmall);
        writer.WriteIndices(partition.Labels);
    });

    public static SmallRequest UnpackSmall(Parcel parcel, int vertexCount) => parcel.Unpack((ref reader) =>
    {
        int count = reader.ReadIndex(vertexCount + 1);
        return new SmallRequest(count, reader.ReadIndex(count), reader.ReadIndices(count, vertexCount));
    });

    public static Parcel PackLinks(CommunityLinks links) => Parcel.Pack((ref writer) =>
    {
        writer.WriteIndices(links.Sources);
        writer.WriteIndices(links.Targets);
        writer.WriteIndices(Array.ConvertAll(links.Counts, count => count - 1));
    });

    public static CommunityLinks UnpackLinks(Parcel parcel, int communityCount) => parcel.Unpack((ref reader) =>
    {
        int[] sources = reader.ReadIndices(communityCount),
            targets = reader.ReadIndices(communityCount, sources.Length);
        return new CommunityLinks(
            sources, targets, Array.ConvertAll(reader.ReadIndices(int.MaxValue, sources.Length), count => count + 1));
    });

    public static Parcel PackWeights(CommunityWeights weights) => Parcel.Pack((ref writer) =>
    {
        writer.Write(weights.Links.Count);
        foreach (CommunityLink link in weights.Links)
        {
            writer.Write(link.Later);
            writer.Write(link.Earlier);
            writer.Write(link.Edges);
        }
    });

    /// <summary>Shares have no weights, so each edge weighs 1.</summary>
    public static CommunityLink[] UnpackWeights(Parcel parcel, int communityCount) => parcel.Unpack((ref reader) =>
    {
        var links = new CommunityLink[reader.ReadCount(3)];
        foreach (ref CommunityLink link in links.AsSpan())
        {
            (int later, int earlier) = (reader.ReadIndex(communityCount), reader.ReadIndex(communityCount));
            long edges = reader.ReadInt64();
            link = new CommunityLink(later, earlier, edges, edges);
        }

        return links;
    });

    public static Parcel PackEvidence(MergeEvidence evidence) => Parcel.Pack((ref writer) =>
    {
        long[] outgoing = evidence.Outgoing;
        writer.Write(outgoing.Length - outgoing.AsSpan().Count(0));
        for (int community = 0; community < outgoing.Length; community++)
        {
            if (outgoing[community] > 0)
            {
                writer.Write(community);
                writer.Write(outgoing[community]);
            }
        }

        writer.Write(evidence.Between.Count);
        foreach ((long key, long edges) in evidence.Between)
        {
            (int first, int second) = evidence.PairOf(key);
            writer.Write(first);
            writer.Write(second);
            writer.Write(edges);
        }
    });

    /// <summary>
    /// Reads counts of edges: those that leave a community as a pair with itself, then those between two.
    /// </summary>
    public static List<EdgeCount> UnpackEvidence(Parcel parcel, int communityBound) => parcel.Unpack((ref reader) =>
    {
        List<EdgeCount> counts = [];
        for (int left = reader.ReadCount(2); left > 0; left--)
        {
            int community = reader.ReadIndex(communityBound);
            counts.Add(new EdgeCount(community, community, reader.ReadInt64()));
        }

        for (int left = reader.ReadCount(3); left > 0; left--)
        {
            counts.Add(
                new EdgeCount(reader.ReadIndex(communityBound), reader.ReadIndex(communityBound), reader.ReadInt64()));
        }

        return counts;
    });

    private static void WriteFlags(ref MessagePackWriter writer, bool[] flags) =>
        writer.Write(Array.ConvertAll(flags, flag => flag ? (byte)1 : (byte)0));

    private static bool[] ReadFlags(ref MessagePackReader reader) =>
        Array.ConvertAll(reader.ReadBytes()?.ToArray() ?? [], flag => flag != 0);
}

/// <summary>A partition whose communities from <paramref name="FirstSmall"/> on are too small.</summary>
internal sealed record SmallRequest(int CommunityCount, int FirstSmall, int[] Labels);

internal readonly record struct EdgeCount(int First, int Second, long Edges);
