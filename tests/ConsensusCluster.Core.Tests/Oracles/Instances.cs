using CsCheck;

namespace ConsensusCluster.Core.Tests;

/// <summary>Checks properties of random instances: the same ones on every run, and shrunk when one fails.</summary>
internal static class Instances
{
    private const int ShrinkingTries = 300;

    private static readonly double[] AbsentShares = [0, 0, 0, 0.1, 0.3, 0.7];

    /// <summary>Half of the instances have absent vertices. The property gets a source of further choices.</summary>
    public static void Check(int count, int maxVertices, Action<Instance, Random> property, int? inputCount = null)
    {
        Gen<Recipe> recipes = Gen.Select(
            Gen.Int[1, maxVertices],
            Gen.Int[inputCount ?? 1, inputCount ?? 11],
            Gen.Int[0, AbsentShares.Length - 1],
            Gen.Int[0, 1 << 20],
            (vertices, inputs, absent, seed) => new Recipe(vertices, inputs, AbsentShares[absent], seed));

        // CsCheck seeds only the first case of a sample, so each case here has a seed of its own.
        for (ulong number = 1; number <= (ulong)count; number++)
        {
            var source = new PCG(1, BitHash.Scramble(number));
            string seed = source.ToString();
            if (Record.Exception(() => Try(recipes.Generate(source, null, out _))) is Exception error)
            {
                recipes.Sample(Try, seed: seed, iter: ShrinkingTries, threads: 1);
                Assert.Fail($"Case {number} failed only once: {error}");
            }
        }

        void Try(Recipe recipe)
        {
            var random = new Random(recipe.Seed);
            var whole = Instance.OfSize(random, recipe.Vertices, recipe.Inputs);
            property(whole.Subsampled(random, recipe.AbsentShare), random);
        }
    }

    private sealed record Recipe(int Vertices, int Inputs, double AbsentShare, int Seed);
}
