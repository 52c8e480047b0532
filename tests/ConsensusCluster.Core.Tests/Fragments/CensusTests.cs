using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core.Tests;

public class CensusTests
{
    public static TheoryData<int> Seeds => new(Enumerable.Range(0, 12));

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ModularityIsThePlainFormulasAndAbsorbingLeavesNoFragment(int seed)
    {
        var random = new Random(seed);
        (int U, int V, float Weight)[] edges =
        [
            .. Planted.Pairs(90).Where(pair => random.NextDouble() < (pair.U / 30 == pair.V / 30 ? 0.3 : 0.01))
                .Select(pair => (pair.U, pair.V, seed % 2 == 0 ? 1f : random.Next(1, 9))),
        ];
        var builder = new GraphBuilder(weighted: seed % 2 == 1);
        Array.ForEach(edges, edge => builder.Add(edge.U, edge.V, edge.Weight));
        Partition partition = Planted.Labelled(90, v => random.Next(3) == 0 ? 3 + random.Next(25) : v / 30);

        var census = Census.Of(builder.Build(90), partition, [Planted.Blocks(90, 30)], new Parallelism(1 + (seed % 3)));

        Partition absorbed = census.Absorbed;
        Assert.Equal(PlainModularity(partition), census.Modularity, 1e-12);
        Assert.Equal(PlainModularity(absorbed), census.AfterAbsorbing.Modularity, 1e-12);
        Assert.InRange(census.Fragments.Count, 10, 25);
        Assert.Equal(census.Fragments.MainCommunities, absorbed.CommunityCount);
        Assert.Equal(
            partition.CommunityCount, Enumerable.Range(0, 90).DistinctBy(v => (partition[v], absorbed[v])).Count());
        Assert.All(
            Planted.Pairs(absorbed.CommunityCount).Where(pair => absorbed.Sizes[pair.U] > absorbed.Sizes[pair.V]),
            pair => Assert.True(Between(absorbed, pair.U, pair.V) < Between(absorbed, pair.V, pair.V)));

        double Between(Partition of, int a, int b) =>
            edges.Where(edge => (of[edge.U], of[edge.V]) == (a, b) || (of[edge.U], of[edge.V]) == (b, a))
                .Sum(edge => edge.Weight);

        double PlainModularity(Partition of) => Enumerable.Range(0, of.CommunityCount).Sum(community =>
        {
            double total = edges.Sum(edge => edge.Weight), inside = Between(of, community, community);
            double volume = inside + Enumerable.Range(0, of.CommunityCount).Sum(other => Between(of, community, other));
            return (inside / total) - Math.Pow(volume / 2 / total, 2);
        });
    }

    [Fact]
    public void WeightsThatWereLetGoAreFreedAndComeBackTheSame()
    {
        Graph clique = Graph.FromEdges(20, Planted.Pairs(20));
        (Census census, WeakReference weights, CommunityLink[] links) = Take();

        GC.Collect();

        Assert.False(weights.IsAlive);
        Assert.Equal(links, census.Weights.Links.ToArray());

        [MethodImpl(MethodImplOptions.NoInlining)]
        (Census, WeakReference, CommunityLink[]) Take()
        {
            var taken = Census.Of(clique, Planted.Blocks(20, 4), [Planted.Blocks(20, 4)], default);
            CommunityWeights first = taken.Weights;
            taken.LetWeightsGo(clique, default);
            return (taken, new WeakReference(first), [.. first.Links]);
        }
    }

    [Fact]
    public void ACommunityThatMostRunsHaveIsNeverAFragment()
    {
        Graph clique = Graph.FromEdges(20, Planted.Pairs(20));
        Partition apart = Planted.Blocks(20, 17), together = Planted.Blocks(20, 20);

        Assert.Equal(apart, Census.Of(clique, apart, [apart, apart, together], default).Absorbed);
        Assert.Equal(together, Census.Of(clique, apart, [apart, together, together], default).Absorbed);
    }

    [Fact]
    public void EachKindIsToldByTheEdgesAndNotBySize()
    {
        // 0-199 are one community and 200-203 a tight one beside it; 204 hangs on; 205 and 206 are a pair; 207 is
        // alone.
        Graph graph = Graph.FromEdges(
            208,
            [
                .. Planted.Pairs(200), .. Planted.Pairs(4).Select(pair => (200 + pair.U, 200 + pair.V)),
                (0, 200), (1, 204), (205, 206),
            ]);
        Partition partition = Partition.FromLabels([.. new int[200], 1, 1, 1, 1, 2, 3, 3, 4]);

        var census = Census.Of(graph, partition, [Planted.Blocks(208, 208)], default);

        Assert.Equal(
            [
                CommunityKind.Main, CommunityKind.Main, CommunityKind.SmallComponent, CommunityKind.Fragment,
                CommunityKind.NoEdges,
            ],
            census.Kinds.ToArray());
        Assert.Equal(
            ["vertices_without_edges", "small_components", "fragments"], census.Findings().Select(each => each.Code));
        Assert.Equal([201, 4, 2, 1], census.Absorbed.Sizes.ToArray());
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void LikenessIsThePlainJaccardIndex(int seed)
    {
        var random = new Random(seed);
        Partition blocks = Planted.Blocks(60, 10), run = Planted.Noisy(blocks, 0.15, random);
        var members = new Buckets(blocks.Labels, 6);

        Assert.All(Enumerable.Range(0, 6), block => Assert.Equal(
            Enumerable.Range(0, run.CommunityCount).Any(community =>
                Enumerable.Range(0, 60).Count(v => blocks[v] == block && run[v] == community)
                > 0.75 * Enumerable.Range(0, 60).Count(v => blocks[v] == block || run[v] == community)),
            Likeness.IsIn(run, members[block])));
    }
}
