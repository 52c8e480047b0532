using System.Globalization;
using System.Text;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Prints a command's answer on standard output.</summary>
internal static class Printing
{
    /// <summary>Standard output, which the shell may have pointed at an input.</summary>
    public static JobOutputs Outputs { get; } = new() { Others = ["-"] };

    public static void Json(IEnumerable<(string Key, object Value)> fields)
    {
        using Stream output = Console.OpenStandardOutput();
        JsonFields.Write(output, fields, indented: true);
    }

    public static void Line(string text) => Console.WriteLine(Words.Printable(text));

    /// <summary>Prints rows of equal length in aligned columns, with fractions to six places.</summary>
    public static void Table(object[][] rows)
    {
        string[][] cells = Array.ConvertAll(rows, row => Array.ConvertAll(row, Text));
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        var text = new StringBuilder();
        foreach (string[] row in cells)
        {
            text.AppendLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }

        Console.Write(text.ToString());
    }

    private static string Text(object value) => value is double fraction
        ? fraction.ToString("F6", CultureInfo.InvariantCulture)
        : Words.Printable(Convert.ToString(value, CultureInfo.InvariantCulture)!);
}
