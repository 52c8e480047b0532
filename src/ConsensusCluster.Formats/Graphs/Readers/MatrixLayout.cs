namespace ConsensusCluster.Formats;

/// <summary>Where a square matrix in text keeps its names and its values.</summary>
/// <param name="Sample">The top of the file.</param>
/// <param name="FirstRow">The index in the sample of the first row of values.</param>
/// <param name="Size">The number of values in a row.</param>
/// <param name="ColumnNames">The header above the values; empty if there is none.</param>
/// <param name="HasRowNames">Whether each row starts with a name.</param>
internal sealed record MatrixLayout(Sample Sample, int FirstRow, int Size, string[] ColumnNames, bool HasRowNames)
{
    /// <summary>Whether the header only counts the columns.</summary>
    public bool HeaderCounts { get; } = Counts(ColumnNames);

    /// <summary>Reads a value of a matrix. One that is missing is NaN.</summary>
    public static bool TryParseValue(ReadOnlySpan<byte> cell, out float value)
    {
        bool isTrue = cell.Length == 4 && Token.StartsWith(cell, "true");
        value = isTrue ? 1 : 0;
        return isTrue || (cell.Length == 5 && Token.StartsWith(cell, "false")) || cell.IsEmpty
            || Numbers.TryParseWeight(cell, out value);
    }

    /// <summary>Whether a column is named as a row is, allowing for R, which makes "X1.a" of "1-a".</summary>
    public static bool AreOneName(string column, string row) => column == row
        || (Vocabulary.Plain(row) is { Length: > 0 } plain
            && (Vocabulary.Plain(column) == plain || Vocabulary.Plain(column) == "X" + plain));

    /// <summary>Whether names only count, as 0, 1, 2 and R's V1, V2, V3 do.</summary>
    public static bool Counts(string[] names) =>
        names is [[.. string stem, '0' or '1'] first, _, ..] && stem is "" or "V" or "X" or "Var"
        && Enumerable.Range(0, names.Length).All(i => names[i] == $"{stem}{i + first[^1] - '0'}");

    /// <summary>The column that is named as a row is, or -1. It is the row's own if there are no names.</summary>
    public int ColumnOf(int row, string name)
    {
        if (ColumnNames.Length == 0 || HeaderCounts || ColumnNames[row] == name)
        {
            return row;
        }

        int exact = Array.IndexOf(ColumnNames, name);
        return exact < 0 && AreOneName(ColumnNames[row], name) ? row : exact;
    }
}
