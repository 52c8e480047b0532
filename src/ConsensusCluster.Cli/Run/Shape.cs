using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>
/// What a bare count of clusters would hide: fragments, vertices left alone, and vertices that no input saw.
/// </summary>
internal sealed class Shape
{
    // One or two strays need no advice.
    private const int FewStrays = 2;

    private readonly Partition partition;
    private readonly RunSettings settings;
    private readonly int seen, alone;

    public Shape(GroupConsensus solved, RunSettings settings)
    {
        (partition, this.settings) = (solved.Partition, settings);
        if (solved.Inputs.All(input => input.Partition.AbsentCount > 0))
        {
            Partition[] inputs = [.. solved.Inputs.Select(input => input.Partition)];
            Unseen = Enumerable.Range(0, partition.VertexCount)
                .Count(vertex => inputs.All(input => input.IsAbsent(vertex)));
        }

        // An unseen vertex stays alone, which says nothing about the clustering.
        Fragments all = Fragments.Of(partition);
        Fragments = all with { Count = Math.Max(0, all.Count - Unseen), Vertices = Math.Max(0, all.Vertices - Unseen) };
        (seen, alone) = (partition.VertexCount - Unseen, Math.Max(0, partition.Sizes.Count(1) - Unseen));
    }

    public int Unseen { get; }

    public Fragments Fragments { get; }

    public bool IsMostlyAlone => seen > 1 && 2L * alone > seen;

    public string? UnseenRemark => Unseen == 0 ? null
        : $"no input saw {Words.Vertices(Unseen)}; each stays alone, with an empty confidence";

    public string? AloneWarning => !IsMostlyAlone ? null
        : $"{alone:N0} of {Words.Vertices(seen)} end alone, since few pairs are together in enough of the inputs; "
            + (settings is { Scan: null, Search.Method: ConsensusMethod.Median }
                ? ""
                : "for the median of 'consensus run', ")
            + "a lower --agreement, such as "
            + $"{Math.Max(0.001m, 0.6m * settings.Search.Search.Agreement):0.###}, joins more";

    /// <summary>What follows the number of clusters; null if that number says it all.</summary>
    public string? Details
    {
        get
        {
            string? details = IsMostlyAlone ? $"{alone:N0} of one vertex: see the warning"
                : Fragments.Count == 0 ? null
                : Fragments.Vertices == alone && alone <= FewStrays ? $"{alone:N0} of one vertex"
                : FragmentsInWords();
            string? unseen = Unseen == 0 ? null : $"{Unseen:N0} of a vertex that no input saw";
            return details is null || unseen is null ? details ?? unseen : $"{details}; {unseen}";
        }
    }

    private string FragmentsInWords()
    {
        (int main, int count) = (Fragments.MainCommunities, Fragments.Count);
        int minSize = partition.Sizes[main] + 1;
        string advice = minSize > (settings.Search.MinSize ?? 0) ? $", which --min-size {minSize} would absorb" : "";
        string share = Words.Percent(1 - ((double)Fragments.Vertices / seen));
        return $"{main:N0} {(main == 1 ? "holds" : "hold")} {share} of the vertices; "
            + $"{count:N0} {(count == 1 ? "is a fragment" : "are fragments")}{advice}";
    }
}
