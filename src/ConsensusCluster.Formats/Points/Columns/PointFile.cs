using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// A file of points. Making one reads only its layout, so that the points of all files can go straight into one array.
/// </summary>
internal abstract class PointFile(string name)
{
    public string Name => name;

    public IReadOnlyList<PointColumn> Columns { get; protected init; } = [];

    /// <summary>What the user should know about how this file was read.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>Whether its columns are an instrument's, so that a user will want to see each one taken.</summary>
    public virtual bool HasChannels => false;

    /// <summary>The column of ids, or -1.</summary>
    public int IdColumn => Columns.ToList().FindIndex(column => column.Role == ColumnRole.Id);

    public static InputException NoPoints(string file) => new(file, "it has no points");

    /// <summary>The number of rows, or somewhat more.</summary>
    public abstract long CountRows();

    /// <summary>Fills the start of the target, and returns the number of rows.</summary>
    public abstract int Read(PointTarget target, Parallelism parallelism);
}

/// <summary>What a column is good for.</summary>
internal enum ColumnRole
{
    /// <summary>A feature, unless the user picks others.</summary>
    Feature,

    /// <summary>A measurement that is a feature only if a name or pattern picks it.</summary>
    Optional,

    /// <summary>Numbers that measure nothing, such as time or a label. Only their name in full picks them.</summary>
    Bookkeeping,

    /// <summary>No numbers.</summary>
    Text,

    /// <summary>The ids of the rows.</summary>
    Id,

    /// <summary>It lies outside the matrix, as AnnData's <c>obs</c> does, or is empty. No finding lists it.</summary>
    Aside,
}

/// <param name="Name">What results call it, and what matches it between samples.</param>
/// <param name="Role">What it is good for.</param>
/// <param name="Kind">Why it is no feature by default, in a word or two.</param>
internal sealed record PointColumn(string Name, ColumnRole Role = ColumnRole.Feature, string Kind = "")
{
    /// <summary>Other names that pick it, such as an FCS channel's.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public bool IsNumeric => Role is ColumnRole.Feature or ColumnRole.Optional or ColumnRole.Bookkeeping;

    /// <summary>A column without a name, which its number from 1 picks.</summary>
    public static PointColumn Numbered(int index, string stem = "feature_") =>
        new($"{stem}{index + 1}") { Aliases = [$"{index + 1}"] };
}

/// <summary>Where a file's rows go.</summary>
/// <param name="Values">Room for the features of each row.</param>
/// <param name="Features">The file's column for each feature.</param>
/// <param name="Texts">The columns to read as text.</param>
internal sealed record PointTarget(Memory<float> Values, int[] Features, IReadOnlyList<TextTarget> Texts)
{
    /// <summary>Takes the features from whole rows of the file, which start at the given one.</summary>
    public void Gather(int firstRow, ReadOnlySpan<float> rows, int width)
    {
        Span<float> values = Values.Span[(firstRow * Features.Length)..];
        for (int start = 0, at = 0; start < rows.Length; start += width)
        {
            foreach (int column in Features)
            {
                values[at++] = rows[start + column];
            }
        }
    }

    /// <summary>Takes one feature of consecutive rows.</summary>
    public void Scatter(int firstRow, int feature, ReadOnlySpan<float> column)
    {
        Span<float> values = Values.Span[(firstRow * Features.Length)..];
        for (int row = 0; row < column.Length; row++)
        {
            values[(row * Features.Length) + feature] = column[row];
        }
    }
}

/// <summary>Room for a column of ids or labels, as a code for each row.</summary>
internal sealed record TextTarget(int Column, Memory<int> Codes, IdCodes Names)
{
    public void Set(int row, string text) => Codes.Span[row] = Names.Add(Token.Encode(text));
}
