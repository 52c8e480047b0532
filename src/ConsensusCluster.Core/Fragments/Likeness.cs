namespace ConsensusCluster.Core;

/// <summary>Whether a run has a community like a given set of vertices.</summary>
internal static class Likeness
{
    /// <summary>The Jaccard index above which two sets are the same cluster, give or take its edge.</summary>
    public const double Alike = 0.75;

    /// <summary>Whether the run has a community like the members that it saw; null if it saw none.</summary>
    public static bool? IsIn(Partition run, ReadOnlySpan<int> members)
    {
        // Such a community holds most of the members, so Boyer and Moore's vote finds it.
        (LabelArray codes, int absent) = (run.Codes.OfVertex, run.Codes.Absent);
        int leader = absent, lead = 0, seen = 0, shared = 0;
        foreach (int member in members)
        {
            int code = codes[member];
            if (code != absent)
            {
                leader = lead == 0 ? code : leader;
                lead += code == leader ? 1 : -1;
                seen++;
            }
        }

        if (seen == 0 || leader == PartitionCodes.Alone)
        {
            return seen == 0 ? null : seen == 1;
        }

        foreach (int member in members)
        {
            shared += codes[member] == leader ? 1 : 0;
        }

        return shared > Alike * ((double)seen + run.Codes.Sizes[leader - 1] - shared);
    }

    /// <summary>The share of the runs that have a community like this, of those that saw it; NaN if none did.</summary>
    public static double ShareOf(IEnumerable<Partition> runs, ReadOnlySpan<int> members)
    {
        int having = 0, seeing = 0;
        foreach (Partition run in runs)
        {
            bool? has = IsIn(run, members);
            having += has == true ? 1 : 0;
            seeing += has is null ? 0 : 1;
        }

        return (double)having / seeing;
    }
}
