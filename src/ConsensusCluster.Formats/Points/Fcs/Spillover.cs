using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Compensation by an FCS file's spillover matrix S, whose row i is the share of dye i that each detector sees. An
/// event e, on the linear scale, becomes e times the inverse of S.
/// </summary>
internal sealed class Spillover
{
    /// <summary>FCS 3.1's keyword, and those of BD's and other programs before it.</summary>
    private static readonly string[] Keywords = ["$SPILLOVER", "SPILL", "$SPILL", "SPILLOVER"];

    /// <summary>The channel of each row and column.</summary>
    private readonly int[] channels;
    private readonly double[][] inverse;

    private Spillover(int[] channels, double[][] inverse) => (this.channels, this.inverse) = (channels, inverse);

    public static bool IsIn(FcsKeywords keywords) => Array.Exists(Keywords, keyword => keywords[keyword] is not null);

    /// <summary>The file's matrix, or null if it has none that changes anything. A finding says which.</summary>
    public static Spillover? Read(FcsKeywords keywords, FcsChannel[] all, string file, List<Finding> findings)
    {
        string keyword = Array.Find(Keywords, keyword => keywords[keyword] is not null)!;
        string[] parts = keywords.Required(keyword).Split(',', StringSplitOptions.TrimEntries);
        int size = int.TryParse(parts[0], out int stated) && stated >= 0 && stated < parts.Length ? stated : -1;
        if (size >= 0 && parts.Length == 1 + size)
        {
            return Unused(Finding.Note("not_compensated", "applied no compensation: its spillover matrix is empty"));
        }

        if (size < 0 || parts.Length != 1 + size + ((long)size * size)
            || !parts.Skip(1 + size).All(part => FcsKeywords.TryParse(part, out _)))
        {
            throw Unusable(file, $"its spillover matrix ({keyword}) is damaged");
        }

        string[] names = parts[1..(1 + size)];
        double[][] matrix = [.. parts.Skip(1 + size).Select(Number).Chunk(size)];
        if (matrix.Index().All(row => row.Item.Index().All(cell => cell.Item == (cell.Index == row.Index ? 1 : 0))))
        {
            return Unused(
                Finding.Note("not_compensated", "applied no compensation: its spillover matrix has no spillover"));
        }

        // FlowJo exports compensated channels under new names, and keeps the matrix.
        if (Array.Exists(all, channel => channel.Name.Contains("Comp-", StringComparison.Ordinal)))
        {
            return Unused(Finding.Note("not_compensated", "its channels are named as compensated already"));
        }

        int[] channels = Array.ConvertAll(names, name => Find(all, name));
        if (Array.IndexOf(channels, -1) is >= 0 and int lacking)
        {
            throw Unusable(
                file, $"its spillover matrix needs the channel {Wording.Quote(names[lacking])}, which it lacks");
        }

        double[][] inverse = (channels.Distinct().Count() == size ? Invert(matrix) : null)
            ?? throw Unusable(file, "its spillover matrix has no inverse");
        Phrase remedy = $"if that was done before, give {Setting.Option("no-compensation")}";
        findings.Add(Finding.Note(
            "compensated", $"compensated {Words.Count(size, "channel")} with the file's spillover matrix; {remedy}"));
        return new Spillover(channels, inverse);

        Spillover? Unused(Finding why)
        {
            findings.Add(why);
            return null;
        }

        static double Number(string text) => FcsKeywords.TryParse(text, out double number) ? number : 0;
    }

    /// <summary>The channels, and their weights, whose sum is a channel's compensated value.</summary>
    public (int Channel, double Weight)[] Terms(int channel) => Array.IndexOf(channels, channel) is >= 0 and int column
        ? [.. channels.Select((source, row) => (source, inverse[row][column])).Where(term => term.Item2 != 0)]
        : [(channel, 1)];

    private static InputException Unusable(string file, string cause) =>
        new(file, $"{cause}; give --no-compensation to take the values as they are");

    /// <summary>A channel by its name or, as some programs write it, by its number or its stain.</summary>
    private static int Find(FcsChannel[] all, string name)
    {
        int named = Array.FindIndex(all, channel => channel.Name == name);
        if (named < 0 && int.TryParse(name, out int number) && number >= 1 && number <= all.Length)
        {
            return number - 1;
        }

        return named >= 0 ? named : Array.FindIndex(all, channel => channel.Stain == name);
    }

    /// <summary>Gauss-Jordan elimination with row pivoting; null for a singular matrix.</summary>
    private static double[][]? Invert(double[][] matrix)
    {
        // Diagonals are 1, and entries have about seven digits.
        const double LeastPivot = 1e-9;
        int size = matrix.Length;
        double[][] rows =
            [.. matrix.Select((row, at) => (double[])[.. row, .. row.Select((_, c) => c == at ? 1.0 : 0)])];
        for (int column = 0; column < size; column++)
        {
            int best = Enumerable.Range(column, size - column).MaxBy(row => Math.Abs(rows[row][column]));
            double pivot = rows[best][column];
            if (!(Math.Abs(pivot) > LeastPivot))
            {
                return null;
            }

            (rows[best], rows[column]) = (rows[column], Array.ConvertAll(rows[best], value => value / pivot));
            foreach (double[] row in rows.Where((_, at) => at != column))
            {
                double factor = row[column];
                for (int at = 0; at < row.Length; at++)
                {
                    row[at] -= factor * rows[column][at];
                }
            }
        }

        return Array.ConvertAll(rows, row => row[size..]);
    }
}
