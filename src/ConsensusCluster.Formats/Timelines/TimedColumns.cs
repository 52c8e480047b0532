using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Where an edge list with times keeps what. A flag beats a header, and a header beats a place.</summary>
/// <param name="Time">The column of the time.</param>
/// <param name="Source">The column of one end.</param>
/// <param name="Target">The column of the other.</param>
/// <param name="Weight">The column of the weight, or -1.</param>
internal sealed record TimedColumns(int Time, int Source, int Target, int Weight)
{
    public static TimedColumns Of(TimedTable table, TimelineRequest request, List<Finding> findings)
    {
        int time = request.Time is null ? GuessTime(table) : table.Require(request.Time, "--time");
        if (table.NameOf(0) is "" && Enumerable.Range(1, table.Width - 1).Any(column => IsCutDate(table, column)))
        {
            throw new InputException(table.File, "a space parts each date from its time of day; write a T there");
        }

        int[] chosen = [.. request.Reading.EdgeColumns.Select(key => table.Require(key, "--edge-columns"))];
        int[] others =
            [.. Enumerable.Range(0, table.Width).Where(column => column != time && !IsRowFact(table, column))];
        int[] ends = chosen.Length > 0 ? chosen : NamedEnds(table) ?? [.. others.Take(2)];
        if (ends.Length < 2 || ends.Contains(time) || ends.Distinct().Count() < ends.Length)
        {
            throw new InputException(
                table.File, $"the time and the two ends of an edge need a column each; {table.ColumnsInWords}");
        }

        int weight = chosen.Length > 0
            ? chosen.Skip(2).FirstOrDefault(-1)
            : GuessWeight(table, [.. others.Except(ends)]);
        var columns = new TimedColumns(time, ends[0], ends[1], weight);
        bool isPlain = table.Width == 3 || (table.Width == 4 && weight >= 0 && table.NameOf(weight) == "weight");
        if (!isPlain && (chosen.Length == 0 || request.Time is null))
        {
            findings.Add(columns.Explain(table));
        }

        return columns;
    }

    private static int GuessTime(TimedTable table) => table.TimeColumns switch
    {
        [int only] => only,
        [] => throw new InputException(
            table.File,
            $"name the column of times with --time, or give a graph for each slice; {table.ColumnsInWords}"),
        int[] several => throw new InputException(
            table.File,
            $"{Words.Examples(several.Select(table.TitleOf))} could each be the time; pick one with --time"),
    };

    private static int[]? NamedEnds(TimedTable table) =>
        (ColumnPair.Ends(table.Names) ?? ColumnPair.All(table.Names).Find(pair => pair.NamesVertices)) is { } named
            ? [named.First, named.Second]
            : null;

    // A header that says so, or else the only column left, if it holds numbers.
    private static int GuessWeight(TimedTable table, int[] left)
    {
        int[] numeric = Array.FindAll(left, column => table.ColumnIs(column, Sample.IsReal));
        IEnumerable<int> likely = left.Where(column => Vocabulary.Plain(table.NameOf(column)) == "WEIGHT")
            .Concat(numeric.Where(column => Vocabulary.IsWeight(table.NameOf(column))))
            .Concat(numeric.Where(column => left.Length == 1 && IsNeutral(table.NameOf(column))));
        return likely.FirstOrDefault(-1);

        static bool IsNeutral(string name) => !Vocabulary.IsNoWeight(name) && !WeightWords.IsDistance(name);
    }

    private static bool IsRowFact(TimedTable table, int column) =>
        column < table.Names.Length && (table.Names[column].Length == 0 || Vocabulary.IsRowFact(table.Names[column]));

    // Or the time of day would pass for a vertex.
    private static bool IsCutDate(TimedTable table, int column) => table.IsPartedBySpaces
        && table.ColumnIs(column, cell => cell is [_, _, ':', _, _] or [_, _, ':', _, _, ':', ..])
        && table.ColumnIs(column - 1, cell => Times.TryParse(cell, out _, out bool isDate) && isDate);

    private Finding Explain(TimedTable table)
    {
        string weights = Weight < 0 ? "no column" : table.TitleOf(Weight);
        string taken = $"{table.File}: took {table.TitleOf(Time)} as the time, {table.TitleOf(Source)} and "
            + $"{table.TitleOf(Target)} as the ends of each edge, and {weights} as weights";
        return Finding.Note(
            "columns_taken", $"{taken}; {Setting.Option("time")} and {Setting.Option("edge-columns")} pick others");
    }
}
