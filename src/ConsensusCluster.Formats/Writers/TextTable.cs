using System.Diagnostics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Writes a table as delimited text under a header. A missing value leaves its cell empty.</summary>
internal static class TextTable
{
    public static void Write(Stream stream, TableRows rows, char separator)
    {
        var output = new TextOutput(stream);
        TableColumn[] columns = [.. rows.Table.Columns];
        var levels = new byte[columns.Length][][];
        for (int column = 0; column < columns.Length; column++)
        {
            output.WriteName(Token.Encode(columns[column].Name), separator);
            output.Write(column + 1 < columns.Length ? separator : '\n');
            levels[column] = columns[column] is TextColumn text ? Spell(text.Levels, separator) : [];
        }

        for (int line = 0, count = rows.Table.RowCount; line < count; line++)
        {
            int row = rows[line];
            for (int column = 0; column < columns.Length; column++)
            {
                switch (columns[column])
                {
                    case WholeColumn whole:
                        WriteWhole(output, whole.Values.Span[row]);
                        break;
                    case RealColumn real:
                        WriteReal(output, real.Values.Span[row], real.IsShare);
                        break;
                    case VertexColumn vertices:
                        output.WriteId(rows.Ids.List, vertices.Vertices.Span[row], separator);
                        break;
                    case PartitionColumn labels:
                        WriteLabel(output, labels.Partition, row);
                        break;
                    case TextColumn text:
                        output.Write(text.Codes.Span[row] is >= 0 and int code ? levels[column][code] : []);
                        break;
                    default:
                        throw new UnreachableException();
                }

                output.Write(column + 1 < columns.Length ? separator : '\n');
            }
        }

        output.Flush();
    }

    private static void WriteWhole(TextOutput output, int value)
    {
        if (value >= 0)
        {
            output.Write(value);
        }
    }

    private static void WriteReal(TextOutput output, double value, bool isShare)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        if (isShare)
        {
            output.WriteFourDecimals(value);
        }
        else
        {
            output.WriteSixDigits(value);
        }
    }

    private static void WriteLabel(TextOutput output, Partition partition, int vertex)
    {
        if (partition.IsAbsent(vertex))
        {
            output.Write("NA"u8);
        }
        else
        {
            output.Write(partition[vertex]);
        }
    }

    /// <summary>Each level as its cell, so that it is quoted once and not in every row.</summary>
    private static byte[][] Spell(IReadOnlyList<string> levels, char separator)
    {
        using var cell = new MemoryStream();
        var output = new TextOutput(cell);
        var cells = new byte[levels.Count][];
        for (int level = 0; level < cells.Length; level++)
        {
            output.WriteName(Token.Encode(levels[level]), separator);
            output.Flush();
            cells[level] = cell.ToArray();
            cell.SetLength(0);
        }

        return cells;
    }
}
