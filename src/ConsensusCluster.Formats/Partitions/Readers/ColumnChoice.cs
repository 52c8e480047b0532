using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Picks columns by name or pattern. A choice and its copies may serve several files at once, and together remember
/// what matched.
/// </summary>
internal sealed record ColumnChoice(IReadOnlyList<string> Patterns)
{
    private readonly bool[] matched = new bool[Patterns.Count];
    private readonly StrongBox<IReadOnlyList<string>> offered = new();

    public bool IsEmpty => Patterns.Count == 0;

    /// <summary>
    /// The name of the truth's column, where a table of partitions holds it. No pattern picks that name.
    /// </summary>
    public string? Truth { get; init; }

    /// <summary>
    /// Whether the file at hand is that table. In another file, the name in full still picks its column.
    /// </summary>
    public bool HoldsTruth { get; init; }

    /// <summary>The column to take where there is no pattern, if the file has it.</summary>
    public string? Default { get; init; }

    public ColumnChoice For(IEnumerable<string> names) => IsEmpty && names.Contains(Default) ? new([Default!]) : this;

    public bool MatchesAny(IEnumerable<string> names) =>
        Patterns.SelectMany(pattern => pattern.Split(',').Append(pattern))
            .Any(pattern => names.Any(name => FileNames.Matches(pattern.Trim(), name)));

    /// <summary>The chosen positions, in the file's order; all of them if there is no pattern.</summary>
    public List<int> Pick(string file, IReadOnlyList<string> names, List<Finding> findings)
    {
        bool[] chosen = new bool[names.Count];
        ILookup<string, int> columnsOf = Enumerable.Range(0, names.Count).ToLookup(column => names[column]);
        foreach ((int i, string pattern) in Patterns.Index())
        {
            // A comma separates several patterns, unless a column has it in its name.
            if (Mark(pattern)
                || (pattern.Contains(',') && Array.FindAll(pattern.Split(','), part => !Mark(part.Trim())) is []))
            {
                matched[i] = true;
            }
        }

        offered.Value = names;
        List<int> picked =
            [.. Enumerable.Range(0, names.Count).Where(column => IsEmpty ? !IsLeftOut(column) : chosen[column])];
        if (HoldsTruth && picked.RemoveAll(column => names[column] == Truth) > 0)
        {
            findings.Note(file, "truth_left_out", picked.Count > 0
                ? $"column {Wording.Quote(Truth!)} is the truth, so it was left out of the partitions"
                : throw new InputException(file,
                    $"column {Wording.Quote(Truth!)} is the truth, which is never an input; pick others"));
        }

        return picked.Count > 0 ? picked : throw new InputException(file,
            IsEmpty ? "there is no column of labels"
                : $"no column matches {Wording.List(Patterns)}; the columns are {Wording.List(names)}");

        // A column's number, unlike its name, says nothing about another file.
        bool IsLeftOut(int column) => names[column] == Truth && (HoldsTruth || !Sample.IsWhole(Truth));

        bool Mark(string pattern)
        {
            int[] columns = columnsOf.Contains(pattern) ? [.. columnsOf[pattern]]
                : [.. Enumerable.Range(0, names.Count)
                    .Where(column => !IsLeftOut(column) && FileNames.Matches(pattern, names[column]))];
            Array.ForEach(columns, column => chosen[column] = true);
            return columns.Length > 0;
        }
    }

    public void CheckAllMatched(string file)
    {
        if (Array.IndexOf(matched, false) is >= 0 and int unused)
        {
            string reason = offered.Value is { } names
                ? $"the columns are {Wording.List(names)}" : "the file has no named columns";
            throw new InputException(file, $"no column matches {Wording.Quote(Patterns[unused])}; {reason}");
        }
    }
}
