namespace ConsensusCluster.Core;

/// <summary>
/// A partition's communities, each with its members in one random order, so that a fair sample of any union of them
/// costs only its own size.
/// </summary>
internal sealed class Pieces
{
    private readonly int[] order;
    private readonly Buckets ranks;

    /// <param name="partition">The partition.</param>
    /// <param name="order">All vertices, shuffled.</param>
    public Pieces(Partition partition, int[] order)
    {
        this.order = order;
        ranks = new Buckets(Sequence.Gather(partition.Labels, order), partition.CommunityCount);
    }

    public int Count => ranks.Count;

    public int SizeOf(IEnumerable<int> pieces) => pieces.Sum(piece => ranks[piece].Length);

    /// <summary>About this share of the members of some pieces. A larger share includes a smaller.</summary>
    public int[] Sample(IEnumerable<int> pieces, double share)
    {
        List<int> sample = [];
        foreach (int piece in pieces)
        {
            sample.AddRange(ranks[piece][..Sampled(piece, share)]);
        }

        return Sequence.Gather(order, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(sample));
    }

    /// <summary>How many of a piece's members a sample has. It lists them together, and always in one order.</summary>
    public int Sampled(int piece, double share)
    {
        int end = ranks[piece].BinarySearch((int)Math.Min(order.Length, Math.Ceiling(share * order.Length)));
        return end < 0 ? ~end : end;
    }
}
