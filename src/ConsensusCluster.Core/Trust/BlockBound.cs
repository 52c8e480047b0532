namespace ConsensusCluster.Core;

/// <summary>
/// A weaker <see cref="LowerBound"/> within a budget, by a decomposition of this project's own. A pair's minority among
/// all inputs is at least the sum of its minorities within blocks of them, and a block has far fewer signatures than
/// the whole. So the bounds of the blocks add up to a bound. Pairs of the most common signatures are then counted
/// exactly.
/// </summary>
/// <param name="ensemble">The inputs.</param>
/// <param name="consensus">Orders the work.</param>
/// <param name="budget">The label comparisons for the blocks. The common signatures take at most half as many.</param>
/// <param name="parallelism">The threads.</param>
internal sealed class BlockBound(Ensemble ensemble, PartitionCells consensus, double budget, Parallelism parallelism)
{
    private const int SmallestBlock = 4;

    private readonly SignatureIndex index = ensemble.Signatures;
    private readonly int[] signatures = consensus.SignaturesByCommunity();
    private readonly int[] columns = CoarsestFirst(ensemble.Signatures.Table);

    public (long Bound, bool IsExact) Find()
    {
        for (int count = FewestBlocks(); count <= MostBlocks; count *= 2)
        {
            if (Blocks(count, signatures) is { } blocks && Comparisons(blocks) <= 1.5 * budget)
            {
                return (ensemble.JoinedPairs - Sum(blocks) + (count == 1 ? 0 : LossAmongCommon(count)), count == 1);
            }
        }

        return (FromPairsOfInputs(), columns.Length <= 2);
    }

    private int MostBlocks => Parallelism.SliceCount(columns.Length, SmallestBlock);

    private static int[] CoarsestFirst(SignatureTable table)
    {
        int[] order = Sequence.UpTo(table.InputCount), largest = Array.ConvertAll(order, table.LargestLabel);
        Array.Sort(order, (a, b) => largest[a] == largest[b] ? a - b : largest[a] - largest[b]);
        return order;
    }

    private static double Comparisons(MajorityMargins[] blocks)
    {
        double sum = 0;
        Array.ForEach(blocks, block => sum += block.EstimateComparisons());
        return sum;
    }

    // Tries ever larger blocks, one of each size, while they fit the budget.
    private int FewestBlocks()
    {
        int fewest = MostBlocks + 1;
        for (int count = MostBlocks; count > 0; count = 2 * count / 3)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            if (Block(0, count, signatures) is not { } block || count * block.EstimateComparisons() > budget)
            {
                break;
            }

            fewest = count;
        }

        return fewest;
    }

    // Every block gets coarse and fine inputs alike, since it loses nothing where it has the majority of the whole.
    private MajorityMargins? Block(int number, int count, int[] rows)
    {
        int[] chosen = new int[Parallelism.SliceCount(columns.Length - number, count)];
        for (int i = 0; i < chosen.Length; i++)
        {
            chosen[i] = columns[number + (i * count)];
        }

        // With more rows than this, no amount of pruning would help.
        int mostRows = (int)Math.Sqrt(128 * budget / columns.Length);
        return MajorityMargins.Within(chosen, index.Table, rows, index.Counts, mostRows);
    }

    private MajorityMargins[]? Blocks(int count, int[] rows)
    {
        var blocks = new MajorityMargins[count];
        bool tooLarge = false;
        parallelism.For(count, number =>
        {
            if (!tooLarge && Block(number, count, rows) is { } block)
            {
                blocks[number] = block;
            }
            else
            {
                tooLarge = true;
            }
        });
        return tooLarge ? null : blocks;
    }

    private long Sum(MajorityMargins[] blocks)
    {
        long sum = 0;
        Array.ForEach(blocks, block => sum += block.Sum(parallelism));
        return sum;
    }

    // What the blocks lose on the pairs among the most common signatures.
    private long LossAmongCommon(int blockCount)
    {
        int most = (int)Math.Sqrt(budget / 2 / MajorityMargins.Comparisons(index.Table, 1));
        int[] ascending = [.. index.Counts];
        Array.Sort(ascending);
        int rarer = most < ascending.Length ? ascending[^(most + 1)] : 0;
        int[] common = Array.FindAll(signatures, signature => index.Counts[signature] > rarer);
        return Sum(Blocks(blockCount, common)!)
            - new MajorityMargins(index.Table, common, index.Counts, parallelism).Sum(parallelism);
    }

    // The bound of a block of two is their distance, which takes linear time however many signatures they have.
    private long FromPairsOfInputs()
    {
        long sum = 0;
        parallelism.For(columns.Length / 2, pair =>
            Interlocked.Add(ref sum, PartitionDistances.Between(Input(pair), Input(^(pair + 1))).Mirkin));
        return sum;

        Partition Input(Index place) => ensemble.Partitions[index.InputOfColumn[columns[place]]];
    }
}
