namespace ConsensusCluster.Core;

/// <summary>
/// Finds the rare types that runs swallow: modularity joins a small cluster to a large piece for the sake of a few
/// edges. A much finer run keeps it apart, and there it stands out among the parts of its piece by how little weight
/// leaves it. Such parts are tested, and a valley beyond doubt makes an island of all that lies on their side.
/// </summary>
internal static class Islands
{
    // Of each piece. The others are no tighter than any slice.
    private const int TestedParts = 2;

    // Fewer cannot show a valley beyond doubt.
    private const int FewestPoints = 12;

    /// <summary>The vertices of each island. No vertex is in two.</summary>
    /// <param name="points">The points.</param>
    /// <param name="order">All of them, shuffled.</param>
    /// <param name="run">An ordinary run.</param>
    /// <param name="parts">A much finer run.</param>
    /// <param name="totals">The weight inside each of its communities, and their volumes.</param>
    /// <param name="parallelism">The threads.</param>
    public static int[][] Of(
        PointSet points, int[] order, Partition run, Partition parts, (long[], long[]) totals, Parallelism parallelism)
    {
        (long[] inside, long[] volumes) = totals;
        int[] pieceOfPart = Nesting.HoldersOf(parts, run);
        var partsOfPiece = new Buckets(pieceOfPart, run.CommunityCount);
        var pieces = new Pieces(parts, order);
        var islands = new List<int[]>[run.CommunityCount];
        parallelism.For(islands.Length, () => new ValleyTest(points, pieces), (piece, test) =>
        {
            int[] family = partsOfPiece[piece].ToArray();
            IEnumerable<int> tightest = family
                .Where(part => parts.Sizes[part] >= FewestPoints && volumes[part] > 0)
                .OrderByDescending(part => (double)inside[part] / volumes[part])
                .Take(TestedParts);
            HashSet<int> taken = [];
            islands[piece] = [];
            foreach (int part in tightest)
            {
                Crossing crossing = test.Between([part], Array.FindAll(family, other => other != part));
                if (crossing.Valley.IsBeyondDoubt)
                {
                    int[] all = pieces.Sample(family, 1);
                    islands[piece].Add([.. all.Where(point => crossing.Past(points[point]) < 0 && taken.Add(point))]);
                }
            }
        });
        return [.. islands.SelectMany(some => some)];
    }
}
