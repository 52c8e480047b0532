using CsCheck;

namespace ConsensusCluster.Core.Tests;

/// <summary>Checks a property with CsCheck: on the same cases in every run, and shrunk when one fails.</summary>
internal static class Property
{
    private const int ShrinkingTries = 300;

    public static Gen<int> Seeds { get; } = Gen.Int[0, 1 << 20];

    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        // CsCheck seeds only the first case of a sample, so each case here has a seed of its own.
        for (ulong number = 1; number <= (ulong)count; number++)
        {
            var source = new PCG(1, BitHash.Scramble(number));
            string seed = source.ToString();
            if (Record.Exception(() => property(cases.Generate(source, null, out _))) is Exception error)
            {
                cases.Sample(property, seed: seed, iter: ShrinkingTries, threads: 1);
                Assert.Fail($"Case {number} failed only once: {error}");
            }
        }
    }
}
