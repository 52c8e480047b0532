using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>What most of a column's different labels are.</summary>
internal enum LabelKind
{
    Whole,
    Decimal,
    Text,

    /// <summary>Some rows list several of the column's other labels.</summary>
    Lists,
}

/// <summary>What a whole column's labels look like, and how they relate to another's.</summary>
/// <param name="Labels">The column as a partition.</param>
/// <param name="Missing">How many labels are missing.</param>
/// <param name="Kind">What the others are.</param>
/// <param name="Largest">The largest that is a whole number.</param>
internal sealed record ColumnProfile(NamedPartition Labels, int Missing, LabelKind Kind, long Largest)
{
    /// <summary>With fewer rows or values than this, no pattern is beyond chance.</summary>
    public const int ManyValues = 20;

    /// <summary>The label of a row that has one, if the request keeps labels.</summary>
    public Func<int, string>? LabelOf { get; init; }

    /// <summary>The only label that is no whole number, if many rows have one.</summary>
    public string? LoneWord { get; init; }

    /// <summary>The row of that label, if it comes once and first or last.</summary>
    public int? OddEnd { get; init; }

    public string Name => Labels.Name;

    public string Quoted => Wording.Quote(Name);

    public Partition Partition => Labels.Partition;

    /// <summary>The number of rows that have a label.</summary>
    public int Rows => Partition.VertexCount - Missing;

    public int Distinct => Partition.CommunityCount - Missing;

    /// <summary>Clusters are mostly numbered from 0 or 1 without gaps.</summary>
    public bool IsNumbered => Kind == LabelKind.Whole && Distinct >= 0.9 * Largest;

    /// <summary>Label propagation names a cluster after one of its vertices.</summary>
    public bool MayNameVertices => Largest <= Partition.VertexCount && 2 * Largest >= Rows;

    /// <summary>Measurements take many values, of which none is common.</summary>
    public bool IsScattered => (Distinct >= ManyValues || (Rows >= 8 && Distinct > 0.8 * Rows))
        && (Partition.Codes.Sizes is not [int largest, ..] || largest <= Math.Max(3, Rows / 8));

    /// <summary>Whether there are several values, and all come equally often and more than once.</summary>
    public bool IsEven =>
        Missing == 0 && Partition.Codes is { AloneCount: 0, Sizes: [int first, .., int last] } && first == last;

    private double Pairs => Rows * (Rows - 1.0) / 2;

    public double Agreement(ColumnProfile other) => PartitionDistances.Between(Partition, other.Partition).AdjustedRand;

    /// <summary>Whether the two are as alike as runs on the same data are.</summary>
    public bool Matches(ColumnProfile other) => Agreement(other) >= 0.25;

    /// <summary>Whether the two match, or this one is a finer run that lies within the other.</summary>
    public bool AgreesWith(ColumnProfile other)
    {
        double chance = other.Partition.JoinedPairs / Pairs;
        return Partition.JoinedPairs > Rows / 10 && (Matches(other)
            || ((double)PairsInBoth(other) / Partition.JoinedPairs) - chance > 0.7 * (1 - chance));
    }

    /// <summary>Whether the two are no more alike than by chance.</summary>
    public bool IsUnrelatedTo(ColumnProfile other) =>
        !(Agreement(other) >= 0.02 + (4.0 / Rows)) && !AgreesWith(other) && !other.AgreesWith(this);

    /// <summary>How many pairs of rows would share a label in both by chance.</summary>
    public double PairsByChance(ColumnProfile other) => Partition.JoinedPairs / Pairs * other.Partition.JoinedPairs;

    public long PairsInBoth(ColumnProfile other) => (Partition.JoinedPairs + other.Partition.JoinedPairs
        - PartitionDistances.Between(Partition.WithAbsentAlone(), other.Partition.WithAbsentAlone()).Mirkin) / 2;
}
