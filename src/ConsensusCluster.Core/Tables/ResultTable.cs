namespace ConsensusCluster.Core;

/// <summary>
/// Typed columns of equal length: what the writers put in a file, and what Python and R make a data frame of.
/// </summary>
internal sealed record ResultTable(IReadOnlyList<TableColumn> Columns)
{
    public int RowCount => Columns[0].Length;

    public TableColumn? this[string name] => Columns.FirstOrDefault(column => column.Name == name);

    /// <summary>These rows, in this order. A negative one gives a row of missing values.</summary>
    public ResultTable Select(int[] rows) => new([.. Columns.Select(column => column.Select(rows))]);
}

internal abstract record TableColumn(string Name, int Length)
{
    /// <inheritdoc cref="ResultTable.Select"/>
    public abstract TableColumn Select(int[] rows);

    protected static T[] Gather<T>(ReadOnlySpan<T> values, int[] rows, T missing)
    {
        var gathered = new T[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            gathered[i] = rows[i] < 0 ? missing : values[rows[i]];
        }

        return gathered;
    }
}

/// <summary>Vertex numbers, which each front end replaces with the user's ids.</summary>
internal sealed record VertexColumn(string Name, ReadOnlyMemory<int> Vertices) : TableColumn(Name, Vertices.Length)
{
    public override TableColumn Select(int[] rows) => new VertexColumn(Name, Gather(Vertices.Span, rows, -1));
}

/// <summary>Whole numbers. A negative one is missing.</summary>
internal sealed record WholeColumn(string Name, ReadOnlyMemory<int> Values) : TableColumn(Name, Values.Length)
{
    public override TableColumn Select(int[] rows) => new WholeColumn(Name, Gather(Values.Span, rows, -1));
}

/// <summary>Real numbers. NaN is missing.</summary>
internal sealed record RealColumn(string Name, ReadOnlyMemory<double> Values) : TableColumn(Name, Values.Length)
{
    /// <summary>Whether text gives four decimals, as suits a share, and not six significant digits.</summary>
    public bool IsShare { get; init; }

    public override TableColumn Select(int[] rows) =>
        new RealColumn(Name, Gather(Values.Span, rows, double.NaN)) { IsShare = IsShare };
}

/// <summary>Text, as positions in a list of levels. A negative code is missing.</summary>
internal sealed record TextColumn(string Name, ReadOnlyMemory<int> Codes, IReadOnlyList<string> Levels)
    : TableColumn(Name, Codes.Length)
{
    /// <summary>A column of these texts, with its levels in the order in which they first appear.</summary>
    public static TextColumn Of(string name, IEnumerable<string?> texts)
    {
        var levels = new OrderedDictionary<string, bool>(StringComparer.Ordinal);
        int[] codes = [.. texts.Select(text => text is null ? -1 : CodeOf(text))];
        return new TextColumn(name, codes, [.. levels.Keys]);

        int CodeOf(string text)
        {
            levels.TryAdd(text, true, out int code);
            return code;
        }
    }

    public override TableColumn Select(int[] rows) => new TextColumn(Name, Gather(Codes.Span, rows, -1), Levels);
}
