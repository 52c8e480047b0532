using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A further column of a result table, with a value for each vertex.</summary>
public sealed class ResultColumn
{
    /// <summary>A column of real numbers, written with four decimals. NaN leaves its cell empty.</summary>
    public ResultColumn(string name, ReadOnlyMemory<double> values) =>
        Typed = new RealColumn(name, values) { IsShare = true };

    /// <summary>A column of whole numbers. A negative one leaves its cell empty.</summary>
    public ResultColumn(string name, ReadOnlyMemory<int> values) => Typed = new WholeColumn(name, values);

    /// <summary>The column's header.</summary>
    public string Name => Typed.Name;

    internal TableColumn Typed { get; }
}
