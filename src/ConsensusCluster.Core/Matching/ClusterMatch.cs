using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// Numbers the communities of a partition as in an earlier result or annotation. It takes the assignment under which
/// most vertices keep their number, among pairs that overlap enough. A pair with a Jaccard overlap over a half is
/// always in it: the two have more in common than both together can have with any others.
/// </summary>
internal sealed class ClusterMatch
{
    // Leaves room below int.MaxValue for new numbers. A larger label is text.
    private const int LargestNumber = 1_000_000_000;
    private const int MostChangesNamed = 6;

    private readonly Partition partition;
    private readonly IReadOnlyList<string> levels;
    private readonly int[] levelOfCommunity;

    private ClusterMatch(Partition partition, Annotation earlier, Succession succession)
    {
        (this.partition, levels) = (partition, earlier.Levels);
        int?[] given = GivenNumbers(levels);
        int[] numberOfLevel = NumberLevels(given);

        // Ties go by number, so that the order in which a front end lists the levels does not matter.
        int[] predecessors = Assignment.Best(
            partition.CommunityCount,
            levels.Count,
            succession.Flows.Where(flow => succession.Jaccard(flow) >= Succession.LeastOverlap)
                .OrderBy(flow => numberOfLevel[flow.Earlier])
                .Select(flow => new Assignment.Candidate(flow.Later, flow.Earlier, flow.Count)));
        int unused = numberOfLevel.Max() + 1;
        Numbers = Array.ConvertAll(predecessors, level => level >= 0 ? numberOfLevel[level] : unused++);
        MatchedCount = predecessors.Count(level => level >= 0);
        HasLabels = given.Contains(null);

        // An annotation often gives one label to several communities, so each part of a split keeps the label.
        levelOfCommunity =
            [.. predecessors.Select((level, one) => level >= 0 ? level : succession.Later.Majority(one))];

        // A level that none of today's vertices has is a community that vanished with all its vertices.
        Changes = [.. Change.Between(succession, predecessors, leastSize: 0)
            .OrderBy(change => change.Kind)
            .ThenBy(change => change.Kind is ChangeKind.Split or ChangeKind.Death
                ? numberOfLevel[change.Earlier[0]]
                : Numbers[change.Later[0]])
            .Select(change => change with { Earlier = [.. change.Earlier.OrderBy(level => numberOfLevel[level])] })];
    }

    /// <summary>The number of each community of the partition. No two are equal.</summary>
    public int[] Numbers { get; }

    /// <summary>How many communities have an earlier number.</summary>
    public int MatchedCount { get; }

    /// <summary>Whether the earlier labels are text, and so worth a column beside the numbers.</summary>
    public bool HasLabels { get; }

    /// <summary>What changed, as positions in the earlier levels and communities of the partition.</summary>
    public IReadOnlyList<Change> Changes { get; }

    /// <summary>What was kept, and what split, merged, appeared or vanished.</summary>
    public Finding Finding
    {
        get
        {
            string kept = FormattableString.Invariant(
                $"{MatchedCount:N0} of {Words.Count(Numbers.Length, "cluster")} matched an earlier one");
            string text = string.Join("; ", Changes.GroupBy(change => change.Kind).Select(Describe).Prepend(kept));
            return MatchedCount > 0
                ? Finding.Note("matched", text)
                : Finding.Warning("nothing_matched", $"{text}; check what {Setting.Option("match")} names");
        }
    }

    /// <param name="partition">Today's communities.</param>
    /// <param name="earlier">
    /// The earlier label of each of its vertices. The levels should include those of vertices that are gone, so that no
    /// new community takes their numbers.
    /// </param>
    public static ClusterMatch Of(Partition partition, Annotation earlier)
    {
        Check(earlier, partition.VertexCount);
        return new ClusterMatch(
            partition,
            earlier,
            new Succession(earlier.Codes.Span, earlier.Levels.Count, partition.Labels, partition.CommunityCount));
    }

    /// <summary>Refuses what <see cref="Of"/> would, so that a job can do so before its long work.</summary>
    public static void Check(Annotation earlier, int vertexCount)
    {
        Setting match = Setting.Option("match");
        ReadOnlySpan<int> codes = earlier.Codes.Span;
        if (codes.Length != vertexCount)
        {
            throw Refusal.Of($"{match} has {Words.Count(codes.Length, "label")} for {Words.Vertices(vertexCount)}");
        }

        if (codes.ContainsAnyInRange(earlier.Levels.Count, int.MaxValue))
        {
            throw Refusal.Of($"{match} has a code beyond its {Words.Count(earlier.Levels.Count, "level")}");
        }

        if (!codes.ContainsAnyInRange(0, int.MaxValue))
        {
            throw Refusal.Of($"{match} labels none of these vertices; give an earlier result with the same ids");
        }
    }

    /// <summary>The number of each vertex's community.</summary>
    public int[] NumberOfEachVertex() => OfEachVertex(Numbers);

    /// <summary>The earlier label that each vertex's community carries; null if the labels are all numbers.</summary>
    public TextColumn? LabelColumn(string name) => HasLabels ? new(name, OfEachVertex(levelOfCommunity), levels) : null;

    /// <summary>The earlier label that a community carries, if any.</summary>
    public string? LabelOf(int community) =>
        levelOfCommunity[community] < 0 ? null : levels[levelOfCommunity[community]];

    // "3" and "3.0" are the number 3, but only one level can have it.
    private static int?[] GivenNumbers(IReadOnlyList<string> levels)
    {
        var numbers = new int?[levels.Count];
        HashSet<int> taken = [];
        foreach (int level in InTextOrder(levels))
        {
            bool isNumber = int.TryParse(
                levels[level], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out int number);
            numbers[level] = isNumber && number <= LargestNumber && taken.Add(number) ? number : null;
        }

        return numbers;
    }

    private static IEnumerable<int> InTextOrder(IReadOnlyList<string> levels) =>
        Enumerable.Range(0, levels.Count).OrderBy(level => levels[level], StringComparer.Ordinal);

    // Text is numbered in its order, so that every rerun against one annotation agrees.
    private int[] NumberLevels(int?[] given)
    {
        int unused = (given.Max() ?? -1) + 1;
        int[] numbers = new int[given.Length];
        foreach (int level in InTextOrder(levels))
        {
            numbers[level] = given[level] ?? unused++;
        }

        return numbers;
    }

    private int[] OfEachVertex(int[] ofCommunity)
    {
        int[] values = partition.Labels.ToArray();
        foreach (ref int value in values.AsSpan())
        {
            value = ofCommunity[value];
        }

        return values;
    }

    private string Describe(IGrouping<ChangeKind, Change> changes)
    {
        string verb = changes.Key switch
        {
            ChangeKind.Birth => "appeared",
            ChangeKind.Death => "vanished",
            ChangeKind.Split => "split",
            _ => "merged",
        };
        int more = changes.Count() - MostChangesNamed;
        return $"{verb}: {string.Join(", ", changes.Take(MostChangesNamed).Select(Describe))}"
            + (more > 0 ? FormattableString.Invariant($" and {more:N0} more") : "");
    }

    private string Describe(Change change)
    {
        string before = Join(change.Earlier.Select(level => HasLabels ? $"'{levels[level]}'" : levels[level]));
        string after = Join(change.Later.Select(one => Numbers[one].ToString(CultureInfo.InvariantCulture)));
        return change.Kind is ChangeKind.Split or ChangeKind.Merge ? $"{before} into {after}" : before + after;

        static string Join(IEnumerable<string> names) =>
            string.Join(" + ", names.Take(MostChangesNamed)) + (names.Skip(MostChangesNamed).Any() ? " + ..." : "");
    }
}
