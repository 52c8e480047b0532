namespace ConsensusCluster.Core;

/// <summary>Were there enough runs? Compares the consensus of two disjoint sets of inputs, at growing sizes.</summary>
internal static class SplitHalves
{
    private const int Draws = 3;

    /// <summary>One result for each set size: 1, 2, 4, ... and last half the inputs. None for a single input.</summary>
    public static List<HalvesAgreement> Compare(Ensemble ensemble, Func<IEnumerable<Partition>, Partition> consensusOf)
    {
        List<HalvesAgreement> results = [];
        int half = ensemble.Partitions.Count / 2;
        for (int size = 1; size <= half; size = size == half ? half + 1 : Math.Min(2 * size, half))
        {
            double[] agreements = new double[Draws];
            for (int draw = 0; draw < Draws; draw++)
            {
                // Drawn from the inputs sorted by content, so that their given order does not matter.
                int[] order = [.. ensemble.Signatures.InputOfColumn];
                new SeededRandom(SeededRandom.Derive(size, draw)).Shuffle(order);
                Partition first = ConsensusOf(order[..size]);
                Partition second = ConsensusOf(order[^size..]);
                agreements[draw] = PartitionDistances.Between(first, second).AdjustedRand;
            }

            results.Add(new HalvesAgreement(size, agreements.Average(), agreements.Min()));
        }

        return results;

        Partition ConsensusOf(int[] set)
        {
            Partition[] inputs = Array.ConvertAll(set, input => ensemble.Partitions[input]);
            return ensemble.HasAbsence ? WithoutUnseen(consensusOf(inputs), inputs) : consensusOf(inputs);
        }
    }

    // A set says nothing about the vertices that none of its inputs saw.
    private static Partition WithoutUnseen(Partition consensus, Partition[] inputs)
    {
        int[] labels = [.. consensus.Labels];
        for (int vertex = 0; vertex < labels.Length; vertex++)
        {
            labels[vertex] = Array.TrueForAll(inputs, input => input.IsAbsent(vertex)) ? -1 : labels[vertex];
        }

        return Partition.FromPartialLabels(labels);
    }
}

/// <summary>
/// The adjusted Rand index between the consensus of one set of inputs and that of another, over a few draws.
/// </summary>
/// <param name="InputsEach">The number of inputs in each set.</param>
/// <param name="Mean">The mean index of the draws.</param>
/// <param name="Lowest">The lowest index of the draws.</param>
public sealed record HalvesAgreement(int InputsEach, double Mean, double Lowest);
