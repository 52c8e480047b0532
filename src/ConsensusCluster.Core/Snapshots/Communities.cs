using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The snapshot: each vertex's community, and each community's labels in the form that is quickest to compare with.
/// That is a single signature, a short list of them, or a table of label counts. The counts turn a sum over members
/// (Hussain et al. 2024) into a sum over inputs. Any number of threads may read it, but not while one moves vertices.
/// </summary>
internal sealed class Communities
{
    /// <summary>The largest size that <see cref="PastMove"/> counts as small.</summary>
    public const int SmallSize = 16;

    private const int Tabled = -1;

    private readonly SignatureTable signatures;
    private readonly int[] membership;
    private readonly Header[] headers;
    private readonly SignatureLists lists = new();
    private readonly List<LabelCounts?> tables = [];
    private readonly int[] idBuffer;

    // A ring of the latest moves.
    private readonly PastMove[] pastMoves;
    private LabelIndex? index;

    /// <summary>Builds the snapshot of a membership, which it copies.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The membership has the wrong length or an impossible community.
    /// </exception>
    public Communities(WeightedVertices vertices, ReadOnlySpan<int> membership)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(membership.Length, vertices.Count, nameof(membership));
        Vertices = vertices;
        signatures = vertices.Signatures;
        this.membership = membership.ToArray();
        headers = new Header[vertices.Count];
        pastMoves = new PastMove[BitOperations.RoundUpToPowerOf2(8 + (uint)vertices.Count / 32)];
        idBuffer = new int[signatures.IdBufferLength];
        for (int vertex = 0; vertex < membership.Length; vertex++)
        {
            RequireInRange(membership[vertex]);
            Enter(vertex, membership[vertex]);
        }
    }

    public WeightedVertices Vertices { get; }

    /// <summary>Whether the snapshot is too large for a core's cache, so that prefetching pays.</summary>
    public bool OutgrowsCache => (long)Vertices.Count * (signatures.Layout.Bytes + 32) > 4 << 20;

    public ReadOnlySpan<int> Membership => membership;

    /// <summary>The number of communities that are not empty.</summary>
    public int Count { get; private set; }

    /// <summary>A hash of the membership, kept up to date as vertices move.</summary>
    public ulong Checksum { get; private set; }

    /// <summary>The number of moves made since the snapshot was built.</summary>
    public long Version { get; private set; }

    /// <summary>The number of the graph's vertices that those moves took along.</summary>
    public long MovedWeight { get; private set; }

    /// <summary>How many of the latest moves <see cref="MovedAt"/> knows.</summary>
    public int MovesRemembered => pastMoves.Length;

    /// <summary>The move that made a recent <see cref="Version"/>.</summary>
    public PastMove MovedAt(long version) => pastMoves[version & (pastMoves.Length - 1)];

    /// <summary>The number of the graph's vertices in a community.</summary>
    public int Size(int community) => headers[community].Size;

    /// <summary>
    /// Whether a community gained or lost a vertex after this <see cref="Version"/>. It may err towards yes.
    /// </summary>
    public bool ChangedSince(int community, long version) =>
        headers[community].ChangedAt > version || version >= uint.MaxValue;

    /// <summary>
    /// Brings what it takes to judge these moves into the cache. The reads depend on no branch, so the processor waits
    /// for many at once. The result means nothing, but keeps them from being optimised away.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Prefetch(ReadOnlySpan<Proposal> proposals)
    {
        int sum = 0;
        foreach ((int vertex, int target, _) in proposals)
        {
            sum += Vertices.Weights[vertex] + signatures.Touch(Vertices.SignatureOf[vertex]);
            sum += Touch(headers[membership[vertex]]) + Touch(headers[Math.Max(0, target)]);
        }

        return sum;
    }

    /// <summary>The same for comparing a vertex with these communities.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Prefetch(ReadOnlySpan<int> communities)
    {
        int sum = 0;
        foreach (int community in communities)
        {
            sum += headers[community].Size;
        }

        foreach (int community in communities)
        {
            sum += Touch(headers[community]);
        }

        return sum;
    }

    /// <summary>The pairs of one vertex and a member of the community.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairCounts PairsWith(SignatureProbe probe, int community)
    {
        ref readonly Header header = ref headers[community];
        return header.Entries switch
        {
            1 => header.Size * signatures.Pair(probe.Signature, header.Slot),
            Tabled => PairsWithTable(probe.Signature, probe.LabelIds, header),
            _ => PairsWithList(probe.Signature, header),
        };
    }

    /// <summary>The pairs of a member of the group and a member of the community.</summary>
    public PairCounts PairsWith(LabelTally group, int community)
    {
        Header header = headers[community];
        PairCounts sum = default;
        if (header.Entries != Tabled)
        {
            foreach (SignatureCount entry in Entries(header, stackalloc SignatureCount[1]))
            {
                sum += entry.Count * group.PairsWith(entry.Signature);
            }

            return sum;
        }

        LabelCounts table = tables[header.Slot]!;
        long agreed = 0;
        foreach (int id in group.LabelIds)
        {
            agreed += (long)group[id] * table[id];
        }

        return new PairCounts(Judged(group.Absences, group.Size, header), agreed);
    }

    /// <summary>The pairs that merging two different communities would join.</summary>
    public PairCounts MergeChange(int community, int other)
    {
        Header few = headers[community], many = headers[other];
        if (few.Entries == Tabled && many.Entries == Tabled)
        {
            LabelCounts table = tables[few.Slot]!;
            return new PairCounts(Judged(table.Absences, few.Size, many), table.Dot(tables[many.Slot]!));
        }

        (few, many) = (uint)few.Entries <= (uint)many.Entries ? (few, many) : (many, few);
        Span<int> ids = stackalloc int[many.Entries == Tabled ? signatures.IdBufferLength : 0];
        PairCounts sum = default;
        foreach ((int signature, int count) in Entries(few, stackalloc SignatureCount[1]))
        {
            sum += count * many.Entries switch
            {
                1 => many.Size * signatures.Pair(signature, many.Slot),
                Tabled => PairsWithTable(signature, signatures.LabelIds(signature, ids), many),
                _ => PairsWithList(signature, many),
            };
        }

        return sum;
    }

    /// <summary>The pairs inside all communities, from their counts and so without a pass over the vertices.</summary>
    public PairCounts PairsWithin()
    {
        var tally = new LabelTally(signatures);
        PairCounts sum = default;
        for (int community = 0; community < headers.Length; community++)
        {
            if (Size(community) > 1)
            {
                Tally(community, tally);
                sum += tally.PairsWithin();
            }
        }

        return sum;
    }

    /// <summary>Makes the tally hold just this community. The order of its labels depends on past moves.</summary>
    public void Tally(int community, LabelTally tally)
    {
        Header header = headers[community];
        if (header.Entries == Tabled)
        {
            tally.CopyFrom(tables[header.Slot]!, header.Size);
            return;
        }

        tally.Clear();
        foreach (SignatureCount entry in Entries(header, stackalloc SignatureCount[1]))
        {
            tally.Add(entry.Signature, entry.Count);
        }
    }

    /// <summary>
    /// The communities in which each label has the majority. Built once for all readers of this version.
    /// </summary>
    public LabelIndex MajorityIndex(Objective objective)
    {
        lock (tables)
        {
            return index ??= LabelIndex.OfMajorities(this, objective);
        }
    }

    /// <exception cref="ArgumentOutOfRangeException">
    /// A move names an impossible vertex or community; none is then made.
    /// </exception>
    public void Apply(ReadOnlySpan<Move> moves)
    {
        foreach (Move move in moves)
        {
            RequireInRange(move.Vertex);
            RequireInRange(move.Target);
        }

        foreach (Move move in moves)
        {
            Apply(move);
        }
    }

    public void Apply(Move move)
    {
        MovedWeight += Vertices.Weights[move.Vertex];
        index = null;
        int home = membership[move.Vertex];
        pastMoves[++Version & (pastMoves.Length - 1)] = new PastMove(
            move.Vertex, Size(home) <= SmallSize ? home : -1, Size(move.Target) <= SmallSize ? move.Target : -1);
        Checksum -= BitHash.Scramble(BitHash.Pack(move.Vertex, home));
        Change(ref headers[home], Vertices.SignatureOf[move.Vertex], -Vertices.Weights[move.Vertex]);
        Enter(move.Vertex, membership[move.Vertex] = move.Target);
    }

    private void RequireInRange(int number) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)number, (uint)headers.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Touch(Header header) =>
        signatures.Touch(header.Slot * (header.Entries == 1 ? 1 : 0))
        + lists[header.Slot * (header.Entries > 1 ? 1 : 0), 1][0].Count;

    // The signatures of a community that has no table.
    private ReadOnlySpan<SignatureCount> Entries(Header header, Span<SignatureCount> roomForOne)
    {
        roomForOne[0] = new(header.Slot, header.Size);
        return header.Entries == 1 ? roomForOne : lists[header.Slot, header.Entries];
    }

    private long Judged(AbsenceCounts? group, int groupSize, Header tabled) =>
        group?.JudgedWith(tables[tabled.Slot]!.Absences!) ?? (long)signatures.InputCount * groupSize * tabled.Size;

    private PairCounts PairsWithTable(int signature, ReadOnlySpan<int> labelIds, Header header)
    {
        LabelCounts table = tables[header.Slot]!;
        long judged = table.Absences?.JudgedWith(signature) ?? (long)signatures.InputCount * header.Size;
        return new PairCounts(judged, table.Sum(labelIds));
    }

    private PairCounts PairsWithList(int signature, Header header)
    {
        PairCounts sum = default;
        foreach (SignatureCount entry in lists[header.Slot, header.Entries])
        {
            sum += entry.Count * signatures.Pair(signature, entry.Signature);
        }

        return sum;
    }

    private void AddToTable(LabelCounts table, int signature, int count) =>
        table.Add(signature, signatures.LabelIds(signature, idBuffer), count);

    private void Enter(int vertex, int community)
    {
        Checksum += BitHash.Scramble(BitHash.Pack(vertex, community));
        Change(ref headers[community], Vertices.SignatureOf[vertex], Vertices.Weights[vertex]);
    }

    private void Change(ref Header header, int signature, int count)
    {
        if (header.Size == 0)
        {
            Count++;
            (header.Entries, header.Slot) = (1, signature);
        }
        else if (header.Size + count == 0)
        {
            Count--;
            if (header.Entries == Tabled)
            {
                tables[header.Slot] = null;
            }

            (header.Entries, header.Slot) = (0, 0);
        }
        else if (header.Entries == Tabled)
        {
            AddToTable(tables[header.Slot]!, signature, count);
        }
        else if (header.Entries > 1)
        {
            ChangeList(ref header, signature, count);
        }
        else if (header.Slot != signature)
        {
            int start = lists.Resize(0, 0, 2);
            Span<SignatureCount> list = lists[start, 2];
            (list[0], list[1]) = (new(header.Slot, header.Size), new(signature, count));
            (header.Entries, header.Slot) = (2, start);
        }

        header.Size += count;
        header.ChangedAt = (uint)Math.Min(Version, uint.MaxValue);
    }

    private void ChangeList(ref Header header, int signature, int count)
    {
        Span<SignatureCount> list = lists[header.Slot, header.Entries];
        int at = 0;
        while (at < list.Length && list[at].Signature != signature)
        {
            at++;
        }

        if (at == SignatureLists.LongestList)
        {
            AddToTable(ConvertToTable(ref header), signature, count);
        }
        else if (at == list.Length)
        {
            header.Slot = lists.Resize(header.Slot, at, ++header.Entries);
            lists[header.Slot, header.Entries][at] = new(signature, count);
        }
        else if ((list[at].Count += count) == 0)
        {
            list[at] = list[^1];
            int first = list[0].Signature, left = --header.Entries;
            int start = lists.Resize(header.Slot, list.Length, left == 1 ? 0 : left);
            header.Slot = left == 1 ? first : start;
        }
    }

    private LabelCounts ConvertToTable(ref Header header)
    {
        var table = new LabelCounts(signatures);
        foreach (SignatureCount entry in lists[header.Slot, header.Entries])
        {
            AddToTable(table, entry.Signature, entry.Count);
        }

        lists.Resize(header.Slot, header.Entries, 0);
        (header.Entries, header.Slot) = (Tabled, tables.Count);
        tables.Add(table);
        return table;
    }

    private struct Header
    {
        public int Size;

        // With one entry the slot is the signature; with more, the start of their list; if tabled, the table's number.
        public int Entries;
        public int Slot;
        public uint ChangedAt;
    }
}

/// <summary>A vertex that moved, and the two communities, each -1 unless it was small before the move.</summary>
internal readonly record struct PastMove(int Vertex, int SmallHome, int SmallTarget);
