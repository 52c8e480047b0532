namespace ConsensusCluster.Core;

/// <summary>
/// Kirkley and Newman (2022): choose representative inputs, the modes, so that sending them, and then each other input
/// given its mode, takes the least information. The answer is the mode with the most inputs. They search by random
/// merges and splits. This adds the best mode while that helps, and otherwise drops or exchanges one.
/// </summary>
internal sealed class KirkleyNewman
{
    // Their penalty for each mode, in nats for each input.
    private const double ModePenalty = 1;

    private readonly double[] modeCosts;
    private readonly double[][] costsGivenMode;
    private readonly Parallelism parallelism;

    private KirkleyNewman(Ensemble ensemble, Parallelism parallelism)
    {
        this.parallelism = parallelism;
        Partition[] inputs = [.. ensemble.Signatures.InputOfColumn.Select(input => ensemble.Partitions[input])];
        double[] sizeLogSizes = Array.ConvertAll(inputs, Overlap.SizeLogSizeOf);
        int[][] sizes = Array.ConvertAll(inputs, input => input.Sizes.ToArray());
        modeCosts = Array.ConvertAll(inputs, input => Overlap.InformationOf(input) + (ModePenalty * inputs.Length));
        costsGivenMode = Array.ConvertAll(inputs, _ => new double[inputs.Length]);
        InputPairs.Of(ensemble).ForEach(parallelism, withEntropy: true, (a, b, overlap) =>
        {
            // A mode has been sent already. All other costs are above 0, so it always represents itself.
            if (a == b)
            {
                return;
            }

            // The contingency table is sent, then the labels given it. Its count is estimated best with few rows.
            (int rows, int columns) = sizes[a].Length <= sizes[b].Length ? (a, b) : (b, a);
            double table = ContingencyTables.LogCount(sizes[rows], sizes[columns]);
            costsGivenMode[a][b] = Math.Max(double.Epsilon, table + sizeLogSizes[a] - overlap.SizeLogSize);
            costsGivenMode[b][a] = Math.Max(double.Epsilon, table + sizeLogSizes[b] - overlap.SizeLogSize);
        });
    }

    private int InputCount => modeCosts.Length;

    public static BaselineResult Run(Ensemble ensemble, Parallelism parallelism)
    {
        Coding best = new KirkleyNewman(ensemble, parallelism).Search();
        int chosen = ensemble.Signatures.InputOfColumn[best.Modes[Array.IndexOf(best.Sizes, best.Sizes.Max())]];
        string? note = best.Modes.Length == 1
            ? null
            : $"kirkley-newman found {best.Modes.Length} representatives, of "
                + $"{string.Join(", ", best.Sizes.OrderDescending())} inputs; the result is the first";
        return new BaselineResult(ensemble.Partitions[chosen], Note: note, ChosenInput: chosen);
    }

    /// <summary>The inputs chosen as modes, and the length of their description in nats.</summary>
    internal static (int[] Inputs, double Length) FindModes(Ensemble ensemble, Parallelism parallelism)
    {
        Coding best = new KirkleyNewman(ensemble, parallelism).Search();
        return (Sequence.Gather(ensemble.Signatures.InputOfColumn, best.Modes), best.Length);
    }

    private Coding Search()
    {
        for (Coding current = WithBestAdded(Describe([])); ;)
        {
            Coding next = WithBestAdded(current);
            if (next.Length >= current.Length)
            {
                next = current.Modes
                    .Select(dropped => Describe(Array.FindAll(current.Modes, mode => mode != dropped)))
                    .SelectMany(fewer => new[] { fewer, WithBestAdded(fewer) })
                    .MinBy(coding => coding.Length)!;
            }

            if (next.Length >= current.Length)
            {
                return current;
            }

            current = next;
        }
    }

    private Coding WithBestAdded(Coding coding)
    {
        double[] lengths = new double[InputCount];
        parallelism.For(InputCount, added => lengths[added] = LengthWith(coding, added));
        int best = Array.IndexOf(lengths, lengths.Min());
        return coding.Modes.Contains(best) ? coding : Describe([.. coding.Modes.Append(best).Order()]);
    }

    // Only the inputs that the new mode describes more briefly change their mode, so this is linear in the inputs.
    private double LengthWith(Coding coding, int added)
    {
        if (coding.Modes.Contains(added))
        {
            return double.PositiveInfinity;
        }

        int[] sizes = [.. coding.Sizes, 0];
        double[] costs = costsGivenMode[added];
        double length = 0;
        for (int input = 0; input < costs.Length; input++)
        {
            int place = coding.PlaceOfMode[input];
            bool changes = place < 0 || costs[input] < coding.Costs[input]
                || (costs[input] == coding.Costs[input] && added < coding.Modes[place]);
            length += changes ? costs[input] : coding.Costs[input];
            if (changes)
            {
                sizes[^1]++;
                if (place >= 0)
                {
                    sizes[place]--;
                }
            }
        }

        return length + CostOfModes([.. coding.Modes, added], sizes);
    }

    /// <summary>Gives each input its cheapest mode, the first of equals.</summary>
    private Coding Describe(int[] modes)
    {
        int[] placeOfMode = new int[InputCount], sizes = new int[modes.Length];
        double[] costs = new double[InputCount];
        for (int input = 0; input < InputCount; input++)
        {
            (placeOfMode[input], costs[input]) = (-1, double.PositiveInfinity);
            for (int place = 0; place < modes.Length; place++)
            {
                if (costsGivenMode[modes[place]][input] < costs[input])
                {
                    (placeOfMode[input], costs[input]) = (place, costsGivenMode[modes[place]][input]);
                }
            }

            if (modes.Length > 0)
            {
                sizes[placeOfMode[input]]++;
            }
        }

        return new Coding(modes, sizes, placeOfMode, costs, costs.Sum() + CostOfModes(modes, sizes));
    }

    // Sending the modes, and saying which one each input has.
    private double CostOfModes(int[] modes, int[] sizes)
    {
        double cost = 0;
        for (int place = 0; place < modes.Length; place++)
        {
            cost += modeCosts[modes[place]] + (sizes[place] * PortableMath.Log((double)InputCount / sizes[place]));
        }

        return cost;
    }

    /// <param name="Modes">The columns of the modes, ascending.</param>
    /// <param name="Sizes">How many inputs each mode represents.</param>
    /// <param name="PlaceOfMode">Where each input's mode stands among the modes; -1 while there are none.</param>
    /// <param name="Costs">What each input costs, given its mode.</param>
    /// <param name="Length">The whole description, in nats; infinite without modes.</param>
    private sealed record Coding(int[] Modes, int[] Sizes, int[] PlaceOfMode, double[] Costs, double Length);
}
