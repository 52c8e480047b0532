using System.Globalization;
using System.Text.RegularExpressions;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>What the user calls the vertices of a job.</summary>
/// <param name="count">How many there are.</param>
/// <param name="ids">Their names; null if they have only positions.</param>
/// <param name="firstPosition">Where the user's language starts to count.</param>
internal sealed partial class VertexNames(int count, string[]? ids, int firstPosition)
{
    public const int Most = 500_000_000;

    private Dictionary<string, int>? positions;

    public int Count => count;

    public bool AreGiven => ids is not null;

    public string this[int vertex] => ids?[vertex] ?? (vertex + firstPosition).ToString(CultureInfo.InvariantCulture);

    /// <summary>The vertex of that name, or -1.</summary>
    public int Find(string id) => LazyInitializer.EnsureInitialized(ref positions, Index).GetValueOrDefault(id, -1);

    /// <summary>The vertices by name: plain numbers first, then names with each run of digits as a number.</summary>
    public int[] InNaturalOrder() =>
    [
        .. Enumerable.Range(0, count)
            .OrderBy(vertex => !PlainNumber().IsMatch(this[vertex]))
            .ThenBy(vertex => Digits().Replace(this[vertex], LengthFirst), StringComparer.Ordinal)
            .ThenBy(vertex => this[vertex], StringComparer.Ordinal),
    ];

    [GeneratedRegex("^(0|[1-9][0-9]*)$")]
    private static partial Regex PlainNumber();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private static string LengthFirst(Match digits)
    {
        string number = digits.Value.TrimStart('0');
        return string.Create(CultureInfo.InvariantCulture, $"0{number.Length:D4}{number}");
    }

    private Dictionary<string, int> Index()
    {
        Dictionary<string, int> index = new(count);
        for (int vertex = 0; vertex < count; vertex++)
        {
            if (!index.TryAdd(this[vertex], vertex))
            {
                throw Refusal.Of($"two vertices are named '{this[vertex]}', so labels cannot be matched by name");
            }
        }

        return index;
    }
}
