using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Distinct vertex ids in some order, with look-up by id. A run of consecutive numbers takes no memory.
/// </summary>
internal sealed class IdList
{
    private static readonly IdCodes NoNames = new();

    private readonly int[]? codes;
    private readonly int first;

    // Positions plus one, of codes from lowestCode up; numbers too sparse for that are in the dictionary.
    private readonly int[] positions = [];
    private readonly int lowestCode;
    private readonly Dictionary<int, int>? sparsePositions;

    private IdList(int first, int count) => (this.first, Count, Codes) = (first, count, NoNames);

    private IdList(int[] codes, IdCodes names, out int repeat)
    {
        (this.codes, Count, Codes) = (codes, codes.Length, names);
        lowestCode = -names.NameCount;
        positions =
            new int[names.NameCount + (int)Math.Clamp(codes.Max() + 1L, 0, Math.Min(1 << 30, (8L * Count) + 1024))];
        repeat = -1;
        for (int position = 0; position < Count && repeat < 0; position++)
        {
            long slot = (long)codes[position] - lowestCode;
            if (PositionOf(codes[position]) >= 0)
            {
                repeat = position;
            }
            else if (slot < positions.Length)
            {
                positions[slot] = position + 1;
            }
            else
            {
                (sparsePositions ??= [])[codes[position]] = position;
            }
        }
    }

    public int Count { get; }

    public IdCodes Codes { get; }

    /// <summary>The first id, if the ids are consecutive ascending numbers.</summary>
    public int? RangeStart => codes is null ? first : null;

    /// <summary>Whether every id is a whole number, of any size.</summary>
    public bool AreNumbers =>
        codes is null || Array.TrueForAll(codes, code => code >= 0 || Numbers.IsNumber(Codes.Text(code, [])));

    public string this[int position] => Codes.ToString(CodeAt(position));

    public static IdList Range(int first, int count) => new(first, count);

    /// <summary>Makes a list, or returns null and the first position whose id came before.</summary>
    public static IdList? TryCreate(ReadOnlySpan<int> codes, IdCodes names, out int repeat)
    {
        repeat = -1;
        int run = 0;
        while (run < codes.Length && codes[0] >= 0 && codes[run] == (long)codes[0] + run)
        {
            run++;
        }

        IdList list = run == codes.Length
            ? Range(run == 0 ? 0 : codes[0], run) : new IdList(codes.ToArray(), names, out repeat);
        return repeat < 0 ? list : null;
    }

    /// <summary>Makes a list of codes that are known to be distinct.</summary>
    public static IdList Of(ReadOnlySpan<int> codes, IdCodes names) => TryCreate(codes, names, out _)!;

    public int CodeAt(int position) => codes is null ? first + position : codes[position];

    public ReadOnlySpan<byte> Text(int position, Span<byte> digits) => Codes.Text(CodeAt(position), digits);

    public bool Has(string id) => PositionOf(Token.Encode(id)) >= 0;

    public string Quoted(int position) => Codes.Quoted(CodeAt(position));

    /// <summary>The position of an id, or -1.</summary>
    public int PositionOf(ReadOnlySpan<byte> id) => PositionOf(Codes.Find(id));

    /// <summary>The position of a number, or of a code of <see cref="Codes"/>; or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PositionOf(int code)
    {
        if (codes is null)
        {
            return code >= first && code - first < Count ? code - first : -1;
        }

        long slot = (long)code - lowestCode;
        return (ulong)slot < (ulong)positions.Length ? positions[slot] - 1 : SparsePositionOf(code);
    }

    /// <summary>For each of these ids, its position in another list, or -1.</summary>
    public int[] PositionsIn(IdList other)
    {
        int[] found = new int[Count];
        for (int position = 0; position < Count; position++)
        {
            int code = CodeAt(position);
            found[position] = code >= 0 || Codes == other.Codes
                ? other.PositionOf(code) : other.PositionOf(Codes.Text(code, []));
        }

        return found;
    }

    /// <summary>The positions of the ids that another list lacks.</summary>
    public List<int> NotIn(IdList other)
    {
        int[] found = PositionsIn(other);
        return [.. Enumerable.Range(0, Count).Where(position => found[position] < 0)];
    }

    public bool IsWithin(IdList other) => Array.IndexOf(PositionsIn(other), -1) < 0;

    /// <summary>The first few of the ids at some positions.</summary>
    public string Examples(IEnumerable<int> positions) => Words.Examples(positions.Select(Quoted));

    /// <summary>The same ids with numbers first, ascending, and then names in natural order.</summary>
    public IdList Sorted() => codes is null ? this : Of(NaturalOrder.Sort([.. codes], Codes), Codes);

    private int SparsePositionOf(int code) => sparsePositions?.GetValueOrDefault(code, -1) ?? -1;
}
