namespace ConsensusCluster.Core;

/// <summary>The inputs of an ensemble, divided at one threshold.</summary>
/// <param name="Threshold">The greatest distance at which two inputs are linked.</param>
/// <param name="Groups">Ascending indices into <see cref="Ensemble.Partitions"/>, largest group first.</param>
public sealed record Grouping(double Threshold, IReadOnlyList<int[]> Groups);

/// <summary>
/// The paper's homogeneous groups: inputs within a threshold of each other are linked, and the connected components
/// are the groups. The distance is split-join divided by twice the vertices, so it lies between 0 and 1.
/// </summary>
public sealed class InputGroups
{
    private const int SweepSteps = 20;

    // Held by column of the signature table, so that ties do not depend on the order of the inputs.
    private readonly double[][] distances;
    private readonly int[] inputOfColumn;
    private readonly int[] columnOfInput;

    internal InputGroups(double[][] distances, int[] inputOfColumn)
    {
        this.distances = distances;
        this.inputOfColumn = inputOfColumn;
        columnOfInput = new int[inputOfColumn.Length];
        for (int column = 0; column < inputOfColumn.Length; column++)
        {
            columnOfInput[inputOfColumn[column]] = column;
        }
    }

    /// <summary>The number of inputs.</summary>
    public int Count => distances.Length;

    /// <summary>Measures the distance between every two inputs.</summary>
    /// <param name="ensemble">The inputs.</param>
    /// <param name="threads">The most threads to use; 0 means one for each core.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public static InputGroups Of(Ensemble ensemble, int threads = 0, CancellationToken cancellation = default) =>
        new(InputPairs.Of(ensemble).SplitJoinShares(new Parallelism(threads, cancellation)),
            ensemble.Signatures.InputOfColumn);

    /// <summary>Whether a group holds at least two inputs and a fifth of all.</summary>
    internal static bool IsSubstantial(int[] group, int inputCount) =>
        group.Length >= 2 && 5 * group.Length >= inputCount;

    /// <summary>The distance between two inputs, given as indices into <see cref="Ensemble.Partitions"/>.</summary>
    public double Distance(int input, int other) => distances[columnOfInput[input]][columnOfInput[other]];

    /// <summary>The groups that form when inputs at most this far apart are linked.</summary>
    public Grouping At(double threshold)
    {
        var linked = new DisjointSets(Count);
        for (int column = 0; column < Count; column++)
        {
            for (int earlier = 0; earlier < column; earlier++)
            {
                if (distances[column][earlier] <= threshold)
                {
                    linked.Join(column, earlier);
                }
            }
        }

        Partition components = Partition.FromLabels(linked.Labels());
        var members = new Buckets(components.Labels, components.CommunityCount);
        int[][] groups = new int[members.Count][];
        for (int group = 0; group < groups.Length; group++)
        {
            groups[group] = [.. members[group]];
            foreach (ref int member in groups[group].AsSpan())
            {
                member = inputOfColumn[member];
            }

            Array.Sort(groups[group]);
        }

        return new Grouping(threshold, groups);
    }

    /// <summary>The groups at 1, 0.95, ... 0.05.</summary>
    public IEnumerable<Grouping> Sweep()
    {
        for (int step = SweepSteps; step > 0; step--)
        {
            yield return At((double)step / SweepSteps);
        }
    }

    /// <summary>
    /// The first split of the sweep, if over half the inputs then lie in substantial groups; otherwise one group.
    /// Without that guard, runs that are all equally alike shatter into groups of one or two.
    /// </summary>
    public Grouping Auto()
    {
        Grouping? split = Sweep().FirstOrDefault(grouping => grouping.Groups.Count > 1);
        int held = 0;
        foreach (int[] group in split?.Groups ?? [])
        {
            held += IsSubstantial(group, Count) ? group.Length : 0;
        }

        return split is not null && 2 * held > Count ? split : At(1);
    }
}
