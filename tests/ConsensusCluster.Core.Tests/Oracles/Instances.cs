using CsCheck;

namespace ConsensusCluster.Core.Tests;

/// <summary>Checks properties of random instances. A failure shrinks to fewer vertices, inputs and absences.</summary>
internal static class Instances
{
    private static readonly double[] AbsentShares = [0, 0, 0, 0.1, 0.3, 0.7];

    /// <summary>Half of the instances have absent vertices. The property gets a source of further choices.</summary>
    public static void Check(int count, int maxVertices, Action<Instance, Random> property, int? inputCount = null) =>
        Gen.Select(
            Gen.Int[1, maxVertices],
            Gen.Int[inputCount ?? 1, inputCount ?? 11],
            Gen.Int[0, AbsentShares.Length - 1],
            Property.Seeds,
            (vertices, inputs, absent, seed) => new Recipe(vertices, inputs, AbsentShares[absent], seed))
        .Check(count, recipe =>
        {
            var random = new Random(recipe.Seed);
            var whole = Instance.OfSize(random, recipe.Vertices, recipe.Inputs);
            property(whole.Subsampled(random, recipe.AbsentShare), random);
        });

    private sealed record Recipe(int Vertices, int Inputs, double AbsentShare, int Seed);
}
