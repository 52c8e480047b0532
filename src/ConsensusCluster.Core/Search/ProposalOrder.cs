namespace ConsensusCluster.Core;

/// <summary>
/// The fixed order of validation: largest gain first, then vertex. This step is serial, so it is a radix sort from the
/// lowest digit (Knuth, The Art of Computer Programming, 5.2.5).
/// </summary>
internal static class ProposalOrder
{
    private const int DigitBits = 8;
    private const int Digits = 1 << DigitBits;

    /// <exception cref="ArgumentException">The proposals are not possible moves in vertex order.</exception>
    public static Proposal[] Sort(ReadOnlySpan<Proposal> proposals, int vertexCount)
    {
        long usedBits = 0;
        int previous = -1;
        foreach ((int vertex, int target, long gain) in proposals)
        {
            if (vertex <= previous || vertex >= vertexCount || gain <= 0
                || target < Proposal.Alone || target >= vertexCount)
            {
                throw new ArgumentException(
                    $"The proposal for vertex {vertex} is out of order or out of range.", nameof(proposals));
            }

            previous = vertex;
            usedBits |= gain;
        }

        Proposal[] sorted = proposals.ToArray(), spare = GC.AllocateUninitializedArray<Proposal>(sorted.Length);
        for (int shift = 0; shift < 64 && usedBits >> shift != 0; shift += DigitBits)
        {
            int[] next = new int[Digits + 1];
            foreach (Proposal proposal in sorted)
            {
                next[Digit(proposal, shift) + 1]++;
            }

            for (int digit = 1; digit < Digits; digit++)
            {
                next[digit] += next[digit - 1];
            }

            foreach (Proposal proposal in sorted)
            {
                spare[next[Digit(proposal, shift)]++] = proposal;
            }

            (sorted, spare) = (spare, sorted);
        }

        return sorted;
    }

    private static int Digit(Proposal proposal, int shift) => (int)(~proposal.Gain >> shift) & (Digits - 1);
}
