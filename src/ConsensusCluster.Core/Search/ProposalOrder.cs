using System.Numerics;

namespace ConsensusCluster.Core;

/// <summary>
/// The fixed order of validation: largest gain first, then vertex. It is a radix sort from the lowest digit.
/// </summary>
internal static class ProposalOrder
{
    // A digit has about as many values as there are proposals, within these bounds.
    private const int FewestDigitBits = 8, MostDigitBits = 16;

    /// <exception cref="ArgumentException">The proposals are not possible moves in vertex order.</exception>
    public static Proposal[] Sort(Proposal[] proposals, int vertexCount, Parallelism parallelism)
    {
        long usedBits = 0;
        parallelism.ForSlices(proposals.Length, Sequence.Slice, (start, end) =>
            Interlocked.Or(ref usedBits, Check(proposals, start, end, vertexCount)));

        int digitBits = Math.Clamp(BitOperations.Log2((uint)proposals.Length), FewestDigitBits, MostDigitBits);
        int[] digits = GC.AllocateUninitializedArray<int>(proposals.Length);
        Proposal[] sorted = proposals;
        for (int shift = 0; shift < 64 && usedBits >> shift != 0; shift += digitBits)
        {
            int largest = (int)Math.Min(usedBits >> shift, (1 << digitBits) - 1);
            parallelism.ForSlices(digits.Length, Sequence.Slice, (start, end) =>
            {
                for (int i = start; i < end; i++)
                {
                    digits[i] = largest - ((int)(sorted[i].Gain >> shift) & ((1 << digitBits) - 1));
                }
            });
            sorted = Buckets.Of(digits, largest + 1, parallelism).Arrange(sorted, parallelism);
        }

        return sorted;
    }

    // Returns the bits that the gains use.
    private static long Check(Proposal[] proposals, int start, int end, int vertexCount)
    {
        long usedBits = 0;
        int previous = start == 0 ? -1 : proposals[start - 1].Vertex;
        foreach ((int vertex, int target, long gain) in proposals.AsSpan(start..end))
        {
            bool isInRange = vertex < vertexCount && target >= Proposal.Alone && target < vertexCount;
            if (vertex <= previous || gain <= 0 || !isInRange)
            {
                throw new ArgumentException(
                    $"The proposal for vertex {vertex} is out of order or out of range.", nameof(proposals));
            }

            previous = vertex;
            usedBits |= gain;
        }

        return usedBits;
    }
}
