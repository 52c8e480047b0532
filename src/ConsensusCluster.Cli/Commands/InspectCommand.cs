using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus inspect</c>: how files are understood, without running anything.</summary>
internal static class InspectCommand
{
    private const int MostColumnsShown = 30, MostCellsShown = 10, WidestCell = 30;

    public static Command Create()
    {
        var paths = new Argument<string[]>("files")
        {
            Description = "Graphs or partitions: files, folders, patterns or FILE:COLUMN.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = new Option<bool>("--json") { Description = "Print JSON instead of text." };
        var command = new Command("inspect", "Show how files are understood, and run nothing.") { paths, json };
        var reading = new InputOptions();
        reading.AddReadingTo(command);
        reading.AddGraphReadingTo(command);
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            log.Activity("reading");
            InputRequest options = reading.Read(parsed);
            IGrouping<string, FileReading>[] files = [.. parsed.GetRequiredValue(paths)
                .SelectMany(path => InputInspector.Inspect(path, options, cancellation).GroupBy(one => one.File))];
            Printing.Outputs.Check(files.Select(file => file.Key));
            log.EndActivity();
            if (parsed.GetValue(json))
            {
                Printing.Json([("readings", files.SelectMany(file => file).Select(Fields))]);
            }
            else
            {
                Array.ForEach(files, Print);
            }

            if (Array.Find(files, file => file.All(one => one.Refusal is not null)) is { } refused)
            {
                throw new InputException(refused.Key, "it cannot be read, for the reasons shown");
            }
        });
        return command;
    }

    private static (string, object)[] Fields(FileReading reading) =>
    [
        ("file", reading.File),
        ("as", reading.IsGraph ? "graph" : "partitions"),
        ("format", reading.Format),
        ("evidence", reading.Evidence),
        ("columns",
            reading.Columns.Select(column => new (string, object)[] { ("name", column.Name), ("role", column.Role) })),
        ("first_rows", reading.FirstRows),
        .. reading.Counts.Select(count => (count.Name, (object)count.Count)),
        ("notes", reading.Notes),
        ("refusal", reading.Refusal!),
    ];

    // Beside a reading that works, the cause is enough of one that does not.
    private static void Print(IEnumerable<FileReading> readings)
    {
        bool isReadable = readings.Any(reading => reading.Refusal is null);
        foreach (FileReading reading in readings.OrderBy(reading => reading.Refusal is not null))
        {
            Printing.Line($"{reading.File} as {(reading.IsGraph ? "a graph" : "partitions")}");
            if (isReadable && reading.Refusal is { } refusal)
            {
                Item("refused", refusal);
            }
            else
            {
                PrintDetails(reading);
            }

            Printing.Line("");
        }
    }

    private static void PrintDetails(FileReading reading)
    {
        Item("refused", reading.Refusal ?? "");
        Item("format", reading.Format);
        Item("evidence", reading.Evidence);
        foreach ((string name, long count) in reading.Counts)
        {
            Item(name.Replace('_', ' '), count.ToString("N0", CultureInfo.InvariantCulture));
        }

        foreach (IGrouping<string, string> role in reading.Columns.GroupBy(one => one.Role, one => one.Name))
        {
            string names = string.Join(", ", Some([.. role], MostColumnsShown));
            string noun = role.Count() == 1 ? "column" : "columns";
            Item(role.Key.Length > 0 ? role.Key : "columns", role.Key.Length > 0 ? $"{noun} {names}" : names);
        }

        foreach ((int number, IReadOnlyList<string> row) in reading.FirstRows.Index())
        {
            Item($"row {number + 1}", string.Join(" | ", Some(row, MostCellsShown)));
        }

        foreach (string note in reading.Notes)
        {
            Item("note", note);
        }
    }

    private static void Item(string name, string value)
    {
        if (value.Length > 0)
        {
            Printing.Line($"  {name + ":",-15} {value}");
        }
    }

    private static IEnumerable<string> Some(IReadOnlyList<string> cells, int most) => cells.Take(most)
        .Select(cell => cell.Length > WidestCell ? cell[..WidestCell] + "..." : cell)
        .Concat(cells.Count > most ? [$"and {cells.Count - most} more"] : []);
}
