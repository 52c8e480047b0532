using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// The labels of some communities, each in the form that is quickest to compare with: a single signature, a short list
/// of them, or a table of label counts. A snapshot has several stores, so that threads can change one each.
/// </summary>
internal sealed class CommunityStore(SignatureTable signatures)
{
    private const int Tabled = -1;

    private readonly SignatureLists lists = new();
    private readonly List<LabelCounts?> tables = [];
    private readonly int[] idBuffer = new int[signatures.IdBufferLength];

    /// <summary>The number of its communities that are not empty.</summary>
    public int Count { get; private set; }

    /// <summary>Reads the start of a community's labels, which brings it into the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Touch(CommunityHeader header) =>
        signatures.Touch(header.Slot * (header.Entries == 1 ? 1 : 0))
        + lists[header.Slot * (header.Entries > 1 ? 1 : 0), 1][0].Count;

    /// <summary>The community's table, if it has one.</summary>
    public LabelCounts? TableOf(CommunityHeader header) => header.Entries == Tabled ? tables[header.Slot] : null;

    /// <summary>The signatures of a community that has no table.</summary>
    public ReadOnlySpan<SignatureCount> Entries(CommunityHeader header, Span<SignatureCount> roomForOne)
    {
        roomForOne[0] = new(header.Slot, header.Size);
        return header.Entries == 1 ? roomForOne : lists[header.Slot, header.Entries];
    }

    /// <summary>The pairs of one vertex and a member of the community.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PairCounts PairsWith(SignatureProbe probe, in CommunityHeader header) => header.Entries switch
    {
        1 => header.Size * signatures.Pair(probe.Signature, header.Slot),
        Tabled => PairsWithTable(probe.Signature, probe.LabelIds, header),
        _ => PairsWithList(probe.Signature, header),
    };

    /// <summary>The same without a probe. The buffer takes the label ids, should a table need them.</summary>
    public PairCounts PairsWith(int signature, CommunityHeader header, Span<int> buffer) => header.Entries switch
    {
        1 => header.Size * signatures.Pair(signature, header.Slot),
        Tabled => PairsWithTable(signature, signatures.LabelIds(signature, buffer), header),
        _ => PairsWithList(signature, header),
    };

    /// <summary>Adds vertices of one signature to a community or, with a negative count, takes them out.</summary>
    public void Change(ref CommunityHeader header, int signature, int count)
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
    }

    private PairCounts PairsWithTable(int signature, ReadOnlySpan<int> labelIds, CommunityHeader header)
    {
        LabelCounts table = tables[header.Slot]!;
        long judged = table.Absences?.JudgedWith(signature) ?? (long)signatures.InputCount * header.Size;
        return new PairCounts(judged, table.Sum(labelIds));
    }

    private PairCounts PairsWithList(int signature, CommunityHeader header)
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

    private void ChangeList(ref CommunityHeader header, int signature, int count)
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

    private LabelCounts ConvertToTable(ref CommunityHeader header)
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
}

/// <summary>A community's size, and where its store keeps its labels.</summary>
internal struct CommunityHeader
{
    public int Size;

    // With one entry the slot is the signature; with more, the start of their list; if tabled, the table's number.
    public int Entries;
    public int Slot;
    public uint ChangedAt;
}
