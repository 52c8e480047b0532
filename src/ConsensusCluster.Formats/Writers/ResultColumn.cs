namespace ConsensusCluster.Formats;

/// <summary>A further column of a result table, with a value for each vertex.</summary>
public sealed class ResultColumn
{
    private readonly ReadOnlyMemory<double> reals;
    private readonly ReadOnlyMemory<int> integers;

    /// <summary>A column of real numbers, written with four decimals. NaN leaves its cell empty.</summary>
    public ResultColumn(string name, ReadOnlyMemory<double> values) => (Name, reals) = (name, values);

    /// <summary>A column of whole numbers. A negative one leaves its cell empty.</summary>
    public ResultColumn(string name, ReadOnlyMemory<int> values) => (Name, integers) = (name, values);

    /// <summary>The column's header.</summary>
    public string Name { get; }

    internal int Count => reals.Length + integers.Length;

    internal void WriteCell(TextOutput output, int vertex)
    {
        if (!reals.IsEmpty && !double.IsNaN(reals.Span[vertex]))
        {
            output.WriteFourDecimals(reals.Span[vertex]);
        }
        else if (!integers.IsEmpty && integers.Span[vertex] is >= 0 and int value)
        {
            output.Write(value);
        }
    }
}
