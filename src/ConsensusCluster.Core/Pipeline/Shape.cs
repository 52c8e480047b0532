namespace ConsensusCluster.Core;

/// <summary>
/// What a bare count of clusters would hide: fragments, vertices left alone, and vertices that no input saw. The graph
/// tells them apart. Without one, only the size of a community can call it a fragment.
/// </summary>
internal sealed class Shape
{
    private readonly Partition partition;

    public Shape(Ensemble ensemble, Partition partition, Census? census)
    {
        (this.partition, Census, Unseen) = (partition, census, ensemble.UnseenCount);
        Fragments bySize = Fragments.Of(partition);

        // An unseen vertex stays alone, which says nothing about the clustering.
        Fragments = census?.Fragments ?? bySize with
        {
            Count = Math.Max(0, bySize.Count - Unseen),
            Vertices = Math.Max(0, bySize.Vertices - Unseen),
        };
    }

    public Census? Census { get; }

    public int Unseen { get; }

    public Fragments Fragments { get; }

    /// <summary>What follows the number of clusters; null if that number says it all.</summary>
    public string? Details
    {
        get
        {
            (int Count, string One, string Many)[] kinds =
            [
                (Fragments.Count, "fragment", "fragments"),
                (CountOf(CommunityKind.NoEdges), "without edges", "without edges"),
                (CountOf(CommunityKind.SmallComponent), "in a small component", "in small components"),
                (Unseen, "that no input saw", "that no input saw"),
            ];
            string[] others =
                [.. kinds.Where(kind => kind.Count > 0).Select(kind => Words.Count(kind.Count, kind.One, kind.Many))];
            return others.Length == 0
                ? null
                : string.Join(", ", [Words.Count(Fragments.MainCommunities, "main one"), .. others]);
        }
    }

    public IEnumerable<Finding> Findings() =>
    [
        .. Unseen == 0 ? [] : new[]
        {
            Finding.Warning("unseen", $"no input saw {Words.Vertices(Unseen)}; each stays alone, with no confidence")
                .With(("vertices", Unseen)),
        },
        .. Census?.Findings() ?? [],
    ];

    /// <summary>A warning if the inputs left most of the vertices alone that they could have joined.</summary>
    public Finding? MostlyAlone(PipelineOptions options)
    {
        ReadOnlySpan<CommunityKind> kinds = Census is null ? [] : Census.Kinds;
        int unjoinable = Unseen;
        for (int community = 0; community < kinds.Length; community++)
        {
            unjoinable += kinds[community] == CommunityKind.NoEdges && partition.Sizes[community] == 1 ? 1 : 0;
        }

        (int others, int alone) = (partition.VertexCount - unjoinable, partition.Sizes.Count(1) - unjoinable);
        if (others <= 1 || 2L * alone <= others)
        {
            return null;
        }

        double lower = (double)Math.Max(0.001m, Math.Round(0.6m * options.Search.Agreement, 3));
        string median = options.Method == ConsensusMethod.Median ? "" : "for the median, ";
        return Finding.Warning(
            "mostly_alone",
            $"{alone:N0} of {Words.Vertices(others)} end alone, since few pairs are together in enough of the inputs; "
                + $"{median}a lower share such as {Setting.Option("agreement", lower)} joins more");
    }

    private int CountOf(CommunityKind kind) => Census?.Count(kind) ?? 0;
}
