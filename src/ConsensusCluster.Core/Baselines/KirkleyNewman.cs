namespace ConsensusCluster.Core;

/// <summary>
/// Kirkley and Newman (2022): choose representative inputs, the modes, so that sending them, and then each input given
/// its mode, takes the least information. The answer is the mode with the most inputs. They search thousands of inputs
/// by random merges and splits; for an ensemble's dozens, this tries every way to add, drop or exchange one mode.
/// </summary>
internal sealed class KirkleyNewman
{
    // Their penalty for each mode, in nats for each input.
    private const double ModePenalty = 1;

    private readonly double[] modeCosts;
    private readonly double[][] costsGivenMode;

    private KirkleyNewman(Ensemble ensemble, Parallelism parallelism)
    {
        Partition[] inputs = [.. ensemble.Signatures.InputOfColumn.Select(input => ensemble.Partitions[input])];
        double[] sizeLogSizes = Array.ConvertAll(inputs, Overlap.SizeLogSizeOf);
        modeCosts = Array.ConvertAll(inputs, input => Overlap.InformationOf(input) + (ModePenalty * inputs.Length));
        costsGivenMode = Array.ConvertAll(inputs, _ => new double[inputs.Length]);
        InputPairs.Of(ensemble).ForEach(parallelism, withEntropy: true, (a, b, overlap) =>
        {
            // The contingency table is sent first, then the labels given the table. Its estimate is best with the shorter side as rows.
            (int rows, int columns) = inputs[a].CommunityCount <= inputs[b].CommunityCount ? (a, b) : (b, a);
            double table = ContingencyTables.LogCount(inputs[rows].Sizes, inputs[columns].Sizes);
            costsGivenMode[a][b] = table + sizeLogSizes[a] - overlap.SizeLogSize;
            costsGivenMode[b][a] = table + sizeLogSizes[b] - overlap.SizeLogSize;
        });
    }

    public static BaselineResult Run(Ensemble ensemble, Parallelism parallelism)
    {
        var coding = new KirkleyNewman(ensemble, parallelism);
        int[] modes = [];
        for (double length = double.PositiveInfinity; ;)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            int[] next = coding.Neighbours(modes).MinBy(candidate => coding.Describe(candidate).Length)!;
            double nextLength = coding.Describe(next).Length;
            if (nextLength >= length)
            {
                break;
            }

            (modes, length) = (next, nextLength);
        }

        int[] sizes = coding.Describe(modes).Sizes;
        int chosen = ensemble.Signatures.InputOfColumn[modes[Array.IndexOf(sizes, sizes.Max())]];
        string? note = modes.Length == 1
            ? null
            : $"kirkley-newman found {modes.Length} representatives, of {string.Join(", ", sizes.OrderDescending())} inputs; the result is the first";
        return new BaselineResult(ensemble.Partitions[chosen], Note: note, ChosenInput: chosen);
    }

    private IEnumerable<int[]> Neighbours(int[] modes)
    {
        int[][] withoutOne = [.. modes.Select(dropped => Array.FindAll(modes, mode => mode != dropped))];
        IEnumerable<int[]> withOneMore =
            from kept in withoutOne.Prepend(modes)
            from added in Enumerable.Range(0, modeCosts.Length)
            where !kept.Contains(added)
            select (int[])[.. kept.Append(added).Order()];
        return withoutOne.Where(kept => kept.Length > 0).Concat(withOneMore);
    }

    /// <summary>The description length in nats, and the inputs of each mode, when each input takes its cheapest mode.</summary>
    private (double Length, int[] Sizes) Describe(int[] modes)
    {
        int[] sizes = new int[modes.Length];
        double length = 0;
        for (int input = 0; input < modeCosts.Length; input++)
        {
            int best = 0;
            for (int i = 1; i < modes.Length; i++)
            {
                best = costsGivenMode[modes[i]][input] < costsGivenMode[modes[best]][input] ? i : best;
            }

            sizes[best]++;
            length += costsGivenMode[modes[best]][input];
        }

        for (int i = 0; i < modes.Length; i++)
        {
            length += modeCosts[modes[i]] + (sizes[i] == 0 ? 0 : sizes[i] * Math.Log((double)modeCosts.Length / sizes[i]));
        }

        return (length, sizes);
    }
}
