namespace ConsensusCluster.Core;

/// <summary>What a scan says of its choice.</summary>
internal static class ScanFindings
{
    public static Phrase Fallback(Measurement scale) => scale is { IsUndivided: true, IsPlain: false }
        ? (Phrase)$"; the graph is left undivided, and {Setting.Command("run")} cuts it all the same"
        : (Phrase)$"; falling back to resolution {scale.Resolution}";

    public static Finding NoStructure(bool runsAgree, Phrase sequel)
    {
        string doubt = runsAgree
            ? " (the runs do agree, and a very small or sparse graph can hold too little to prove its clusters)"
            : "";
        return Finding.Warning("no_structure", $"no structure found: at every resolution tried, "
            + $"the graph has no more structure than chance{doubt}{sequel}");
    }

    public static Finding RunsDisagree(Phrase sequel) => Finding.Warning(
        "no_clear_scale",
        $"no scale stands out: the graph is not random, but the runs disagree on where to divide it{sequel}");

    public static Finding DoNotLast(Phrase sequel) => Finding.Warning(
        "no_clear_scale",
        $"no scale stands out: the clusters change with every step of resolution, as slices of one population "
            + $"do{sequel}");

    /// <param name="wanted">The number asked for.</param>
    /// <param name="nearest">The scale that comes nearest, or null if none is stable.</param>
    public static Finding ClustersNotMet(int wanted, Measurement? nearest)
    {
        string others = nearest?.Partition.CommunityCount > nearest?.Fragments.MainCommunities
            ? ", not counting fragments, small components and vertices without edges"
            : "";
        string cause = nearest is null
            ? "no scale is stable"
            : $"the nearest stable scale has {Words.Count(nearest.Fragments.MainCommunities, "cluster")}{others}";
        return Finding.Warning("clusters_not_met", $"could not meet {Words.Count(wanted, "cluster")}: {cause}");
    }

    public static Finding NearTie(Measurement chosen, Measurement rival) => Finding.Note(
        "near_tie",
        $"two scales nearly tie: resolution {chosen.Resolution} with {Clusters(chosen)}, and {rival.Resolution} with "
            + $"{Clusters(rival)}; another seed or order of the vertices may choose the other, which "
            + $"{Setting.Option("resolutions", rival.Resolution)} gives");

    public static Finding OnePopulation(bool hasFiner) => Finding.Warning(
        "one_population",
        $"the points are one population: no valley of density divides them"
            + $"{(hasFiner ? "; the finer offers only slice it" : "")}");

    public static Finding DoubtfulValleys(int clusters) => Finding.Note(
        "near_tie",
        $"{Words.Count(clusters, "cluster is", "clusters are")} nearly tied between standing alone and joining a "
            + $"neighbour: the valley shows in only some of the runs");

    public static Finding WithoutValley(int clusters, int populations) => Finding.Warning(
        "no_valley",
        $"valleys of density part {Words.Count(populations, "population")}; "
            + $"to give {clusters:N0} clusters, some are cut where there is none");

    public static Finding FinerOffer(Scale offer) => Finding.Note(
        "finer_offer",
        $"rank_{offer.Rank} offers {Words.Count(offer.Partition.CommunityCount, "finer cluster")}, of which "
            + $"{offer.Reasons.Count(reason => reason.HasValley == false):N0} have a boundary without a valley");

    private static string Clusters(Measurement scale) => Words.Count(scale.Partition.CommunityCount, "cluster");
}
