using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The snapshot: each vertex's community, and each community's labels, which lie in a <see cref="CommunityStore"/>.
/// Label counts turn a sum over members (Hussain et al.) into a sum over inputs. Any number of threads may read it,
/// but not while vertices are being moved.
/// </summary>
internal sealed partial class Communities
{
    /// <summary>The largest size that <see cref="PastMove"/> counts as small.</summary>
    public const int SmallSize = 16;

    private const int MostStores = 64;

    // Stores take turns in stripes of communities, which keeps their threads off each other's cache lines. But a
    // partition's largest communities have the lowest numbers, so those of the first stripes are dealt one by one.
    private const int StripeBits = 4;
    private const int DealtSingly = MostStores << StripeBits;

    private readonly SignatureTable signatures;
    private readonly int[] membership;
    private readonly CommunityHeader[] headers;
    private readonly CommunityStore[] stores;

    // A ring of the latest moves.
    private readonly PastMove[] pastMoves;
    private LabelIndex? index;

    /// <summary>Builds the snapshot of a membership, which it copies; on one thread unless given more.</summary>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The membership has the wrong length or an impossible community.
    /// </exception>
    public Communities(WeightedVertices vertices, ReadOnlySpan<int> membership, Parallelism? parallelism = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(membership.Length, vertices.Count, nameof(membership));
        (Vertices, signatures) = (vertices, vertices.Signatures);
        this.membership = membership.ToArray();
        headers = new CommunityHeader[vertices.Count];
        pastMoves = new PastMove[BitOperations.RoundUpToPowerOf2(8 + (uint)vertices.Count / 32)];
        if (membership.IndexOfAnyExceptInRange(0, vertices.Count - 1) is >= 0 and int stray)
        {
            RequireInRange(membership[stray]);
        }

        uint storeCount = (uint)Math.Clamp(vertices.Count / MostStores, 1, MostStores);
        stores = new CommunityStore[BitOperations.RoundUpToPowerOf2(storeCount)];
        Parallelism threads = parallelism ?? new Parallelism(1);
        Buckets members = Members(threads);
        ulong checksum = 0;
        threads.For(stores.Length, store => Interlocked.Add(ref checksum, Fill(store, members)));
        Checksum = checksum;
    }

    public WeightedVertices Vertices { get; }

    /// <summary>Whether the snapshot is too large for a core's cache, so that prefetching pays.</summary>
    public bool OutgrowsCache => (long)Vertices.Count * (signatures.Layout.Bytes + 32) > 4 << 20;

    public ReadOnlySpan<int> Membership => membership;

    /// <summary>The number of communities that are not empty.</summary>
    public int Count => stores.Sum(store => store.Count);

    /// <summary>A hash of the membership, kept up to date as vertices move.</summary>
    public ulong Checksum { get; private set; }

    /// <summary>The number of moves made since the snapshot was built.</summary>
    public long Version { get; private set; }

    /// <summary>The number of the graph's vertices that those moves took along.</summary>
    public long MovedWeight { get; private set; }

    /// <summary>How many of the latest moves <see cref="MovedAt"/> knows.</summary>
    public int MovesRemembered => pastMoves.Length;

    /// <summary>The vertices of each community.</summary>
    public Buckets Members(Parallelism parallelism) => Buckets.Of(membership, membership.Length, parallelism);

    /// <summary>The community of each of some vertices.</summary>
    public int[] CommunitiesOf(int[] vertices, Parallelism parallelism) =>
        Sequence.Gather(membership, vertices, parallelism);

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
            sum += Touch(membership[vertex]) + Touch(Math.Max(0, target));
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
            sum += Touch(community);
        }

        return sum;
    }

    /// <summary>The pairs of one vertex and a member of the community.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairCounts PairsWith(SignatureProbe probe, int community) =>
        StoreOf(community).PairsWith(probe, headers[community]);

    /// <summary>The pairs of a member of the group and a member of the community.</summary>
    public PairCounts PairsWith(LabelTally group, int community)
    {
        if (TableOf(community) is not { } table)
        {
            PairCounts sum = default;
            foreach (SignatureCount entry in Entries(community, stackalloc SignatureCount[1]))
            {
                sum += entry.Count * group.PairsWith(entry.Signature);
            }

            return sum;
        }

        long agreed = 0;
        foreach (int id in group.LabelIds)
        {
            agreed += (long)group[id] * table[id];
        }

        return new PairCounts(Judged(group.Absences, group.Size, community), agreed);
    }

    /// <summary>The pairs that merging two different communities would join.</summary>
    public PairCounts MergeChange(int community, int other)
    {
        if (TableOf(community) is { } table && TableOf(other) is { } otherTable)
        {
            return new PairCounts(Judged(table.Absences, Size(community), other), table.Dot(otherTable));
        }

        // As an unsigned number, the mark of a table is the largest.
        (int few, int many) =
            (uint)headers[community].Entries <= (uint)headers[other].Entries ? (community, other) : (other, community);
        Span<int> ids = stackalloc int[TableOf(many) is null ? 0 : signatures.IdBufferLength];
        PairCounts sum = default;
        foreach ((int signature, int count) in Entries(few, stackalloc SignatureCount[1]))
        {
            sum += count * StoreOf(many).PairsWith(signature, headers[many], ids);
        }

        return sum;
    }

    /// <summary>The pairs inside all communities, from their counts and so without a pass over the vertices.</summary>
    public PairCounts PairsWithin(Parallelism parallelism = default)
    {
        long judged = 0, agreed = 0;
        parallelism.ForSlices(headers.Length, Sequence.Slice, () => new LabelTally(signatures), (start, end, tally) =>
        {
            PairCounts sum = default;
            for (int community = start; community < end; community++)
            {
                if (headers[community] is { Size: > 1, Entries: 1, Slot: int signature })
                {
                    sum += PairCounts.Among(Size(community)) * signatures.Pair(signature, signature);
                }
                else if (Size(community) > 1)
                {
                    Tally(community, tally);
                    sum += tally.PairsWithin();
                }
            }

            Interlocked.Add(ref judged, sum.Judged);
            Interlocked.Add(ref agreed, sum.Agreed);
        });
        return new PairCounts(judged, agreed);
    }

    /// <summary>Makes the tally hold just this community. The order of its labels depends on past moves.</summary>
    public void Tally(int community, LabelTally tally)
    {
        if (TableOf(community) is { } table)
        {
            tally.CopyFrom(table, Size(community));
            return;
        }

        tally.Clear();
        foreach (SignatureCount entry in Entries(community, stackalloc SignatureCount[1]))
        {
            tally.Add(entry.Signature, entry.Count);
        }
    }

    /// <summary>
    /// The communities in which each label has the majority. Built once for all readers of this version.
    /// </summary>
    public LabelIndex MajorityIndex(Objective objective)
    {
        lock (stores)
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
        (int vertex, int target) = move;
        int home = membership[vertex], signature = Vertices.SignatureOf[vertex], weight = Vertices.Weights[vertex];
        MovedWeight += weight;
        index = null;
        pastMoves[++Version & (pastMoves.Length - 1)] =
            new PastMove(vertex, Size(home) <= SmallSize ? home : -1, Size(target) <= SmallSize ? target : -1);
        Checksum += HashOf(vertex, target) - HashOf(vertex, home);
        membership[vertex] = target;
        Change(StoreOf(home), ref headers[home], signature, -weight);
        Change(StoreOf(target), ref headers[target], signature, weight);
    }

    private static ulong HashOf(int vertex, int community) => BitHash.Scramble(BitHash.Pack(vertex, community));

    private void RequireInRange(int number) =>
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)number, (uint)headers.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StoreNumber(int community) =>
        (community >> (community < DealtSingly ? 0 : StripeBits)) & (stores.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CommunityStore StoreOf(int community) => stores[StoreNumber(community)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Touch(int community) => StoreOf(community).Touch(headers[community]);

    private LabelCounts? TableOf(int community) => StoreOf(community).TableOf(headers[community]);

    private ReadOnlySpan<SignatureCount> Entries(int community, Span<SignatureCount> roomForOne) =>
        StoreOf(community).Entries(headers[community], roomForOne);

    private long Judged(AbsenceCounts? group, int groupSize, int tabled) =>
        group?.JudgedWith(TableOf(tabled)!.Absences!) ?? (long)signatures.InputCount * groupSize * Size(tabled);

    private void Change(CommunityStore store, ref CommunityHeader header, int signature, int count)
    {
        store.Change(ref header, signature, count);
        header.ChangedAt = (uint)Math.Min(Version, uint.MaxValue);
    }

    // Makes a store and its communities, and returns their part of the checksum.
    private ulong Fill(int number, Buckets members)
    {
        CommunityStore store = stores[number] = new CommunityStore(signatures);
        ulong checksum = 0;
        for (int community = number; community < Math.Min(DealtSingly, headers.Length); community += stores.Length)
        {
            FillCommunity(community);
        }

        for (long first = DealtSingly + (number << StripeBits); first < headers.Length;)
        {
            for (long community = first; community < Math.Min(first + (1 << StripeBits), headers.Length); community++)
            {
                FillCommunity((int)community);
            }

            first += stores.Length << StripeBits;
        }

        return checksum;

        void FillCommunity(int community)
        {
            CommunityHeader header = default;
            foreach (int vertex in members[community])
            {
                checksum += HashOf(vertex, community);
                store.Change(ref header, Vertices.SignatureOf[vertex], Vertices.Weights[vertex]);
            }

            headers[community] = header;
        }
    }
}

/// <summary>A vertex that moved, and the two communities, each -1 unless it was small before the move.</summary>
internal readonly record struct PastMove(int Vertex, int SmallHome, int SmallTarget);
