namespace ConsensusCluster.Core;

/// <summary>
/// The core of a timeline: groups of vertices that are in one cluster whenever they are there together. A vertex's path
/// is its cluster in each slice. The commonest paths found groups, and one with gaps joins any that it never leaves.
/// </summary>
internal static class CoreGroups
{
    private const int Absent = -1;

    // Where a cluster holds more groups than this, the rest are strays; trying them all would take quadratic time.
    private const int MostGroupsTried = 32;

    /// <summary>The groups, largest first. A vertex that misses over half of the slices is in none.</summary>
    public static IReadOnlyList<int>[] Of(IReadOnlyList<TrackedSlice> slices, int vertexCount)
    {
        List<Group> groups = [];
        Dictionary<(int Slice, int Cluster), List<Group>> passing = [];
        foreach (Group alike in EqualPaths(slices, vertexCount))
        {
            int first = alike.Path.AsSpan().IndexOfAnyExcept(Absent);
            Group? home = passing.GetValueOrDefault((first, alike.Path[first]))?.Find(alike.NeverLeaves);
            if (home is null)
            {
                groups.Add(home = new Group([.. alike.Path.Select(_ => Absent)], []));
            }

            home.Vertices.AddRange(alike.Vertices);
            for (int slice = first; slice < slices.Count; slice++)
            {
                if (home.Path[slice] == Absent && alike.Path[slice] != Absent)
                {
                    (int, int) place = (slice, home.Path[slice] = alike.Path[slice]);
                    List<Group> others = passing[place] = passing.GetValueOrDefault(place) ?? [];
                    others.AddRange(others.Count < MostGroupsTried ? [home] : []);
                }
            }
        }

        return
        [
            .. groups.Where(group => group.Vertices.Count >= Lineage.LeastSizeForEvent)
                .Select(group => group.Vertices.Order().ToArray())
                .OrderByDescending(vertices => vertices.Length)
                .ThenBy(vertices => vertices[0]),
        ];
    }

    private static IEnumerable<Group> EqualPaths(IReadOnlyList<TrackedSlice> slices, int vertexCount)
    {
        int[] presence = new int[vertexCount];
        foreach (TrackedSlice slice in slices)
        {
            foreach (int vertex in slice.Vertices.Span)
            {
                presence[vertex]++;
            }
        }

        int[]?[] paths = Array.ConvertAll(
            presence, count => 2 * count < slices.Count ? null : Enumerable.Repeat(Absent, slices.Count).ToArray());
        foreach ((int index, TrackedSlice slice) in slices.Index())
        {
            for (int row = 0; row < slice.Vertices.Length; row++)
            {
                paths[slice.Vertices.Span[row]]?[index] = slice.Clusters.Span[row];
            }
        }

        var byContent = EqualityComparer<int[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b), path => path.Aggregate(0, HashCode.Combine));
        return Enumerable.Range(0, vertexCount)
            .Where(vertex => paths[vertex] is not null)
            .GroupBy(vertex => paths[vertex]!, (path, vertices) => new Group(path, [.. vertices]), byContent)
            .OrderByDescending(group => group.Vertices.Count)
            .ThenByDescending(group => presence[group.Vertices[0]]);
    }

    private sealed record Group(int[] Path, List<int> Vertices)
    {
        public bool NeverLeaves(Group other) => Path.Zip(other.Path)
            .All(step => step.First == step.Second || step.First == Absent || step.Second == Absent);
    }
}
