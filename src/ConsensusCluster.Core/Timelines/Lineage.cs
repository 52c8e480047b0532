namespace ConsensusCluster.Core;

/// <summary>
/// Gives the communities of one slice after another numbers that last, and notes the events between them. Each slice
/// takes the assignment under which most vertices have a number that they had lately, with each step back in time
/// counting half. So a community that was absent, or merged for a while, gets its number back.
/// </summary>
internal sealed class Lineage
{
    /// <summary>The most slices in a row that a community can miss and still get its number back.</summary>
    public const int LongestAbsence = 5;

    /// <summary>A vertex or a pair that strays is no event.</summary>
    public const int LeastSizeForEvent = 3;

    // Small communities gather from strays and scatter again wherever vertices switch.
    private const int MostStrays = 9;

    private readonly List<Numbered> recent = [];
    private readonly List<TrackEvent> events = [];
    private readonly Dictionary<int, int> deathOfNumber = [];
    private readonly HashSet<int> revoked = [];
    private int unused, slices;

    public IReadOnlyList<TrackEvent> Events => [.. events.Where((_, index) => !revoked.Contains(index))];

    /// <summary>Takes the next slice, and gives the number of each of its vertices.</summary>
    /// <param name="vertices">Its vertices, ascending.</param>
    /// <param name="partition">Their communities.</param>
    public int[] Add(int[] vertices, Partition partition)
    {
        Succession[] steps = [.. recent.Select(earlier => Compare(earlier, vertices, partition))];
        int firstNew = unused;
        int[] numbers = Array.ConvertAll(Inherit(steps, partition.CommunityCount), old => old >= 0 ? old : unused++);
        if (steps.Length > 0)
        {
            NoteEvents(steps[0], recent[0].Numbers, numbers, firstNew);
        }

        recent.Insert(0, new Numbered(vertices, partition, numbers));
        if (recent.Count > LongestAbsence + 1)
        {
            recent.RemoveAt(recent.Count - 1);
        }

        slices++;
        return Sequence.Gather(numbers, partition.Labels);
    }

    // Lines the two slices up on the vertices of either.
    private static Succession Compare(Numbered earlier, int[] vertices, Partition partition)
    {
        List<int> before = [], after = [];
        for (int old = 0, now = 0; old < earlier.Vertices.Length || now < vertices.Length;)
        {
            int first = old < earlier.Vertices.Length ? earlier.Vertices[old] : int.MaxValue;
            int second = now < vertices.Length ? vertices[now] : int.MaxValue;
            before.Add(first <= second ? earlier.Partition[old++] : -1);
            after.Add(second <= first ? partition[now++] : -1);
        }

        return new Succession([.. before], earlier.Numbers.Length, [.. after], partition.CommunityCount);
    }

    private int[] Inherit(Succession[] steps, int communities)
    {
        SortedDictionary<(int Number, int Community), long> claims = [];
        for (int age = 0; age < steps.Length; age++)
        {
            Succession step = steps[age];
            foreach (Flow flow in step.Flows.Where(flow => step.JaccardWithTurnover(flow) >= Succession.LeastOverlap))
            {
                (int, int) claim = (recent[age].Numbers[flow.Earlier], flow.Later);
                claims[claim] = claims.GetValueOrDefault(claim) + ((long)flow.Count << (LongestAbsence - age));
            }
        }

        // Only the numbers that are claimed are columns, so a step costs the same however long the series is.
        int[] claimed = [.. claims.Keys.Select(claim => claim.Number).Distinct()];
        int[] columns = Assignment.Best(communities, claimed.Length, claims.Select(claim =>
            new Assignment.Candidate(claim.Key.Community, Array.BinarySearch(claimed, claim.Key.Number), claim.Value)));
        return Array.ConvertAll(columns, column => column < 0 ? -1 : claimed[column]);
    }

    private void NoteEvents(Succession step, int[] before, int[] after, int firstNew)
    {
        Dictionary<int, int> communityOfNumber = before.Index().ToDictionary(one => one.Item, one => one.Index);
        int[] predecessors = Array.ConvertAll(after, number => communityOfNumber.GetValueOrDefault(number, -1));

        // A community that returns did not die, and is not born.
        foreach (int number in after)
        {
            if (deathOfNumber.Remove(number, out int death))
            {
                revoked.Add(death);
            }
        }

        foreach (Change change in Change.Between(step, predecessors, LeastSizeForEvent).Where(IsNews))
        {
            (int[] from, int[] to) = (Sequence.Gather(before, change.Earlier), Sequence.Gather(after, change.Later));
            int size = change.Later.Sum(community => step.Later.Sizes[community]);
            if (change.Kind == ChangeKind.Death)
            {
                deathOfNumber[from[0]] = events.Count;
                size = step.Earlier.Sizes[change.Earlier[0]];
            }

            events.Add(new TrackEvent(slices, change.Kind, from, to, size));
        }

        bool IsNews(Change change) => change.Kind switch
        {
            ChangeKind.Birth => after[change.Later[0]] >= firstNew && !AreStrays(step.Later, change.Later[0]),
            ChangeKind.Death => !AreStrays(step.Earlier, change.Earlier[0]),
            _ => true,
        };
    }

    // Few vertices, under half as many as a community usually has, and most of them in both slices.
    private static bool AreStrays(Succession.Side side, int community)
    {
        int size = side.Sizes[community];
        return size <= MostStrays && 2 * size < side.MeanSize && 2 * side.Shared[community] > size;
    }

    private sealed record Numbered(int[] Vertices, Partition Partition, int[] Numbers);
}
