namespace ConsensusCluster.Formats;

/// <summary>What follows the two ends of an edge in its row.</summary>
internal enum RowTail
{
    /// <summary>A fixed number of columns.</summary>
    Columns,

    /// <summary>NetworkX's <c>{'weight': 2}</c>.</summary>
    Attributes,

    /// <summary>More targets, as in SIF, where a vertex may also stand alone.</summary>
    Targets,
}

/// <summary>Where an edge list keeps what.</summary>
/// <param name="Separator">The byte between fields.</param>
/// <param name="FirstLine">The line of the first edge.</param>
/// <param name="Width">The most fields in a row.</param>
/// <param name="Source">The column of one end.</param>
/// <param name="Target">The column of the other end.</param>
/// <param name="Weight">The column of the weight, or -1.</param>
internal sealed record EdgeListLayout(byte Separator, long FirstLine, int Width, int Source, int Target, int Weight)
{
    /// <summary>A byte that ends each row, or 0.</summary>
    public byte Terminator { get; init; }

    public RowTail Tail { get; init; }

    /// <summary>The two kinds of vertex, if the list is bipartite.</summary>
    public Sides? Sides { get; init; }

    /// <summary>A power of two that brings huge weights within single precision. Only their ratios count.</summary>
    public double WeightScale { get; init; } = 1;

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static EdgeListLayout Read(BinaryReader reader) => new(reader.ReadByte(), 1, reader.ReadCount(int.MaxValue),
        reader.ReadCount(int.MaxValue), reader.ReadCount(int.MaxValue), reader.ReadCount(int.MaxValue) - 1)
    {
        Tail = (RowTail)reader.ReadCount((int)RowTail.Targets),
        Terminator = reader.ReadByte(),
    };

    /// <summary>Writes what a worker needs to read the rows of a list without sides or a scale.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.Write(Separator);
        Array.ForEach([Width, Source, Target, Weight + 1, (int)Tail], writer.Write);
        writer.Write(Terminator);
    }

    public Fields NewFields() => new(Separator, Terminator);
}
