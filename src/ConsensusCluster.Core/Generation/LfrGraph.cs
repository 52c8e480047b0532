namespace ConsensusCluster.Core;

/// <summary>
/// A benchmark graph of Lancichinetti, Fortunato and Radicchi (2008): degrees and community sizes follow power laws,
/// and each vertex sends a set share of its edges out of its community.
/// </summary>
/// <param name="Graph">The graph.</param>
/// <param name="Truth">The planted communities.</param>
/// <param name="Mixing">The share of the edges that do run between communities.</param>
public sealed record LfrGraph(Graph Graph, Partition Truth, double Mixing)
{
    private const int InsideLanes = 4;

    /// <summary>Makes the graph, which does not depend on the threads.</summary>
    /// <param name="options">The settings.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The options have an <see cref="LfrOptions.Objection"/>.</exception>
    public static LfrGraph Generate(LfrOptions options, int threads = 0, CancellationToken cancellation = default)
    {
        if (options.Objection() is { } objection)
        {
            throw new ArgumentException(objection, nameof(options));
        }

        var random = new SeededRandom(options.Seed);
        (int[] inside, int[] outside) = DrawDegrees(options, random);
        int[] sizes = DrawSizes(options, random);
        int[] communityOf = Assign(sizes, inside, outside, random);
        var members = new Buckets(communityOf, sizes.Length);

        var builders = new GraphBuilder[1 + InsideLanes];
        long crossing = 0;
        new Parallelism(threads, cancellation).For(builders.Length, lane =>
        {
            GraphBuilder builder = builders[lane] = new GraphBuilder();
            if (lane == 0)
            {
                ReadOnlySpan<int> ends = StubMatching.Match(outside, communityOf, random, cancellation);
                crossing = ends.Length / 2;
                for (int i = 0; i < ends.Length; i += 2)
                {
                    builder.Add(ends[i], ends[i + 1]);
                }

                return;
            }

            for (int community = lane - 1; community < sizes.Length; community += InsideLanes)
            {
                ReadOnlySpan<int> vertices = members[community];
                var own = new SeededRandom(SeededRandom.Derive(options.Seed, community));
                int[] degrees = EvenDegrees(vertices, inside, outside, options.MaxDegree);
                ReadOnlySpan<int> ends = StubMatching.Match(degrees, null, own, cancellation);
                for (int i = 0; i < ends.Length; i += 2)
                {
                    builder.Add(vertices[ends[i]], vertices[ends[i + 1]]);
                }
            }
        });

        Graph graph = GraphBuilder.Combine(options.Vertices, builders, threads);
        return new LfrGraph(graph, Partition.FromLabels(communityOf), (double)crossing / Math.Max(1, graph.EdgeCount));
    }

    // Rounding at random keeps the mean mixing true at small degrees.
    private static (int[] Inside, int[] Outside) DrawDegrees(LfrOptions options, SeededRandom random)
    {
        var law = new PowerLaw(options.MinDegree, options.MaxDegree, options.DegreeExponent);
        int[] inside = new int[options.Vertices], outside = new int[options.Vertices];
        for (int vertex = 0; vertex < inside.Length; vertex++)
        {
            int degree = law.Draw(random);
            outside[vertex] = Math.Min(degree, (int)((options.Mixing * degree) + random.NextDouble()));
            inside[vertex] = degree - outside[vertex];
        }

        return (inside, outside);
    }

    /// <summary>Sizes within the bounds that sum to the number of vertices, largest first.</summary>
    private static int[] DrawSizes(LfrOptions options, SeededRandom random)
    {
        var law = new PowerLaw(options.MinSize, options.LargestSize, options.SizeExponent);
        var sizes = new List<int>();
        long excess = -options.Vertices;
        while (excess < 0 && sizes.Count < options.Vertices / options.MinSize)
        {
            sizes.Add(law.Draw(random));
            excess += sizes[^1];
        }

        for (int community = sizes.Count - 1; excess != 0; community--)
        {
            int size = (int)Math.Clamp(sizes[community] - excess, options.MinSize, options.LargestSize);
            excess += size - sizes[community];
            sizes[community] = size;
        }

        sizes.Sort();
        sizes.Reverse();
        return [.. sizes];
    }

    // Vertices choose by falling inside degree, each a random free seat in a community that is large enough.
    private static int[] Assign(int[] sizes, int[] inside, int[] outside, SeededRandom random)
    {
        int[] seats = new int[inside.Length], communityOf = new int[inside.Length];
        var byDegree = new Buckets(inside, inside.Max() + 1);
        int taken = 0, open = 0, opened = 0;
        for (int degree = byDegree.Count - 1; degree >= 0; degree--)
        {
            foreach (int vertex in byDegree[degree])
            {
                for (; opened < sizes.Length && (sizes[opened] > degree || open == taken); opened++)
                {
                    seats.AsSpan(open, sizes[opened]).Fill(opened);
                    open += sizes[opened];
                }

                int seat = taken + random.Next(open - taken);
                communityOf[vertex] = seats[seat];
                seats[seat] = seats[taken++];

                // Where the large communities are full, the edges that do not fit leave the community.
                inside[vertex] = Math.Min(degree, sizes[communityOf[vertex]] - 1);
                outside[vertex] += degree - inside[vertex];
            }
        }

        return communityOf;
    }

    private static int[] EvenDegrees(ReadOnlySpan<int> vertices, int[] inside, int[] outside, int maxDegree)
    {
        int[] degrees = new int[vertices.Length];
        int parity = 0, roomy = -1;
        for (int i = 0; i < vertices.Length; i++)
        {
            degrees[i] = inside[vertices[i]];
            parity ^= degrees[i] & 1;
            roomy = degrees[i] < vertices.Length - 1 && degrees[i] + outside[vertices[i]] < maxDegree ? i : roomy;
        }

        if (roomy >= 0)
        {
            degrees[roomy] += parity;
        }

        return degrees;
    }
}
