namespace ConsensusCluster.Core;

/// <summary>What the graph makes of a community.</summary>
internal enum CommunityKind : byte
{
    /// <summary>A cluster in its own right, however small.</summary>
    Main,

    /// <summary>Not held together by the graph, nor found by most runs.</summary>
    Fragment,

    /// <summary>Its vertices have no edges.</summary>
    NoEdges,

    /// <summary>It lies in a separate small component.</summary>
    SmallComponent,

    /// <summary>A vertex that no input saw.</summary>
    Unseen,
}

/// <summary>
/// Tells the kind of each community of a partition, and absorbs the fragments. A fragment sends at least as much weight
/// to one larger community as it keeps inside. It joins a larger one, and this repeats until none is left. Size is no
/// test, since it would take rare types, and a community that most runs have is never a fragment.
/// </summary>
internal sealed class Census
{
    // Ten vertices can have 45 edges. A component of a graph of 10 or more nearest neighbours has over 50, and counts.
    private const int MostEdgesOfSmallComponent = 45;

    // Where all components are small, they are the clusters.
    private const int LeastRatioToLargestComponent = 10;

    private readonly Partition partition;
    private readonly CommunityKind[] kinds;
    private readonly int[] hostOf;
    private readonly Lazy<Buckets> members;
    private readonly Lazy<Partition> absorbed;
    private readonly Lazy<Census> afterAbsorbing;
    private IReadOnlyList<Partition> runs;
    private Func<CommunityWeights> weigh;

    /// <param name="partition">Usually a median.</param>
    /// <param name="weights">The edges between its communities.</param>
    /// <param name="runs">The inputs that it was made from.</param>
    /// <param name="parallelism">The threads.</param>
    public Census(Partition partition, CommunityWeights weights, IReadOnlyList<Partition> runs, Parallelism parallelism)
        : this(partition, weights, runs)
    {
        MarkUnseen();
        Absorb(parallelism);

        // From here on they only tell the unseen vertices, and a scan may want their memory back.
        this.runs = runs.Any(run => run.AbsentCount == 0) ? [] : runs;
    }

    // Finds no fragments.
    private Census(Partition partition, CommunityWeights weights, IReadOnlyList<Partition> runs)
    {
        (this.partition, weigh, this.runs) = (partition, Keeping(weights), runs);
        kinds = new CommunityKind[partition.CommunityCount];
        hostOf = Sequence.UpTo(kinds.Length);
        members = new(() => new Buckets(partition.Labels, kinds.Length));
        absorbed = new(() => Count(CommunityKind.Fragment) == 0
            ? partition
            : Partition.Adopt(Sequence.Gather(hostOf, partition.Labels)));
        afterAbsorbing = new(() => ReferenceEquals(Absorbed, partition) ? this : Coarsened(Absorbed));
        MarkComponents();
    }

    public Partition Partition => partition;

    public CommunityWeights Weights => weigh();

    /// <summary>The kind of each community.</summary>
    public ReadOnlySpan<CommunityKind> Kinds => kinds;

    /// <summary>The number of separate small components, not counting vertices without edges.</summary>
    public int SmallComponents { get; private set; }

    public double Modularity => Weights.Modularity;

    /// <summary>The partition after each fragment has joined a larger community.</summary>
    public Partition Absorbed => absorbed.Value;

    /// <summary>The census of <see cref="Absorbed"/>, which has no fragments.</summary>
    public Census AfterAbsorbing => afterAbsorbing.Value;

    /// <summary>The main communities and the fragments. The other kinds are neither.</summary>
    public Fragments Fragments =>
        new(Count(CommunityKind.Main), Count(CommunityKind.Fragment), Vertices(CommunityKind.Fragment));

    public static Census Of(Graph graph, Partition partition, IReadOnlyList<Partition> runs, Parallelism parallelism) =>
        new(partition, CommunityWeights.Of(graph, partition, parallelism), runs, parallelism);

    /// <summary>The census of a partition whose communities were made to stand, so that none is a fragment.</summary>
    public static Census OfSettled(Partition partition, CommunityWeights weights) => new(partition, weights, []);

    public int Count(CommunityKind kind) => kinds.Count(each => each == kind);

    public int Vertices(CommunityKind kind)
    {
        int vertices = 0;
        for (int community = 0; community < kinds.Length; community++)
        {
            vertices += kinds[community] == kind ? partition.Sizes[community] : 0;
        }

        return vertices;
    }

    /// <summary>Lets the collector have the weights, which are then taken from the graph again.</summary>
    public void LetWeightsGo(Graph graph, Parallelism parallelism)
    {
        var latest = new WeakReference<CommunityWeights>(Weights);
        weigh = () =>
        {
            if (!latest.TryGetTarget(out CommunityWeights? weights))
            {
                latest.SetTarget(weights = CommunityWeights.Of(graph, partition, parallelism));
            }

            return weights;
        };
    }

    /// <summary>The census of a partition that only joins communities of this one, and that is to stand.</summary>
    public Census Coarsened(Partition coarser)
    {
        int[] groupOf = Nesting.ParentsOf(partition, coarser);
        var census = new Census(coarser, Weights.Merged(groupOf, coarser.CommunityCount), runs);
        census.MarkUnseen();
        return census;
    }

    /// <summary>The census after each community has gone into a group, which is to stand.</summary>
    public Census Joined(int[] groupOf) => Coarsened(Partition.Adopt(Sequence.Gather(groupOf, partition.Labels)));

    /// <summary>What to say of vertices without edges, small components and fragments.</summary>
    public IEnumerable<Finding> Findings()
    {
        if (Vertices(CommunityKind.NoEdges) is > 0 and int alone)
        {
            const string Code = "vertices_without_edges";
            string sequel = alone == Count(CommunityKind.NoEdges)
                ? $", so nothing can join {(alone == 1 ? "it" : "them")} to a cluster"
                : "";
            Phrase text = $"{alone:N0} of {Words.Vertices(partition.VertexCount)} {(alone == 1 ? "has" : "have")} "
                + $"no edge{sequel}";

            // Where that is most of them, the graph is seldom the one that was meant.
            yield return 2L * alone > partition.VertexCount ? Finding.Warning(Code, text) : Finding.Note(Code, text);
        }

        if (SmallComponents > 0)
        {
            yield return Finding.Note(
                "small_components",
                $"{Words.Vertices(Vertices(CommunityKind.SmallComponent))} lie in "
                + $"{Words.Count(SmallComponents, "separate small component")}, which no edge joins to the rest");
        }

        if (Fragments is { Count: > 0 and int count, Vertices: int vertices })
        {
            Phrase text = $"{count:N0} of {Words.Count(kinds.Length, "cluster")} "
                + $"{(count == 1 ? "is a fragment" : "are fragments")} ({Words.Vertices(vertices)}), left where the "
                + $"inputs disagree; {Setting.Option("absorb-fragments")} joins each to the cluster that holds it";
            yield return Finding.Note("fragments", text);
        }
    }

    // In the constructor, this would share a closure with the lazy values, which would keep the weights alive.
    private static Func<CommunityWeights> Keeping(CommunityWeights weights) => () => weights;

    private void MarkComponents()
    {
        int[] componentOf = Weights.Components(), vertices = new int[kinds.Length];
        long[] edges = new long[kinds.Length];
        foreach (CommunityLink link in Weights.Links)
        {
            edges[componentOf[link.Later]] += link.Edges;
        }

        int largest = 0;
        for (int community = 0; community < kinds.Length; community++)
        {
            largest = Math.Max(largest, vertices[componentOf[community]] += partition.Sizes[community]);
        }

        for (int community = 0; community < kinds.Length; community++)
        {
            int component = componentOf[community];
            if (edges[component] == 0)
            {
                kinds[community] = CommunityKind.NoEdges;
            }
            else if (edges[component] <= MostEdgesOfSmallComponent
                && (long)LeastRatioToLargestComponent * vertices[component] <= largest)
            {
                kinds[community] = CommunityKind.SmallComponent;
                SmallComponents += component == community ? 1 : 0;
            }
        }
    }

    private void MarkUnseen()
    {
        if (runs.Count == 0 || runs.Any(run => run.AbsentCount == 0))
        {
            return;
        }

        for (int vertex = 0; vertex < partition.VertexCount; vertex++)
        {
            if (partition.Sizes[partition[vertex]] == 1 && runs.All(run => run.IsAbsent(vertex)))
            {
                kinds[partition[vertex]] = CommunityKind.Unseen;
            }
        }
    }

    // A group of communities goes by the number of its host, which is the one that has never moved.
    private void Absorb(Parallelism parallelism)
    {
        int[] sizes = partition.Sizes.ToArray();
        bool[] isKept = Array.ConvertAll(kinds, kind => kind == CommunityKind.Unseen);
        for (CommunityWeights weights = Weights; ; weights = weights.Merged(hostOf, kinds.Length))
        {
            int[] targets = Targets(weights, sizes, isKept);
            int[] loose = Array.FindAll(Sequence.UpTo(kinds.Length), group => targets[group] != group);
            parallelism.For(loose.Length, i => isKept[loose[i]] = IsInMostRuns(loose[i]));
            loose = Array.FindAll(loose, group => !isKept[group]);
            if (loose.Length == 0)
            {
                return;
            }

            // Larger groups first, so that a target's own host is known.
            Array.Sort(loose, (a, b) => sizes[a] != sizes[b] ? sizes[b] - sizes[a] : a - b);
            foreach (int group in loose)
            {
                hostOf[group] = hostOf[targets[group]];
                sizes[hostOf[group]] += sizes[group];
                kinds[group] = CommunityKind.Fragment;
            }

            foreach (ref int host in hostOf.AsSpan())
            {
                host = hostOf[host];
            }
        }
    }

    private bool IsInMostRuns(int community) => 2 * Likeness.ShareOf(runs, members.Value[community]) > 1;

    // The larger group that would take each group in, or itself. That is the one to which it sends most beyond chance:
    // by weight alone, the largest cluster would collect every fragment whose edges go everywhere.
    private int[] Targets(CommunityWeights weights, int[] sizes, bool[] isKept)
    {
        int[] targets = Sequence.UpTo(kinds.Length);
        (long[] inside, long[] volumes) = (weights.Inside(), weights.Volumes());
        double byChance = weights.FittedResolution() / Math.Max(1, volumes.Sum());
        var best = new (bool IsLoose, double Excess)[kinds.Length];
        foreach ((int later, int earlier, _, long weight) in weights.Links)
        {
            (int smaller, int larger) = sizes[later] <= sizes[earlier] ? (later, earlier) : (earlier, later);
            if (smaller == larger || isKept[smaller] || kinds[larger] == CommunityKind.Unseen)
            {
                continue;
            }

            best[smaller].IsLoose |= weight >= inside[smaller];
            double excess = weight - (byChance * volumes[smaller] * volumes[larger]);
            if (targets[smaller] == smaller || excess > best[smaller].Excess)
            {
                (targets[smaller], best[smaller].Excess) = (larger, excess);
            }
        }

        return [.. targets.Select((target, group) => best[group].IsLoose ? target : group)];
    }
}
