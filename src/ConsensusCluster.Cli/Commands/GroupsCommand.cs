using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary>
/// <c>consensus groups</c>: how the inputs divide at each threshold, and what <c>--group auto</c> chooses.
/// </summary>
internal static class GroupsCommand
{
    private const int MostSizesShown = 12;

    public static Command Create()
    {
        var paths = new Option<string[]>("--partitions")
        {
            Description = "The partitions: files, folders, patterns or label tables.",
            HelpName = "PATH...",
            AllowMultipleArgumentsPerToken = true,
            Required = true,
        };
        var command = new Command("groups", "Show whether partitions fall into groups of similar ones.") { paths };
        var options = new ComparisonOptions(command);
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            (string[] names, Ensemble ensemble, int threads) =
                options.Load(parsed, parsed.GetRequiredValue(paths), log, cancellation);
            InputGroups groups = InputGroups.Of(ensemble, threads, cancellation);
            log.EndActivity();
            if (options.WantsJson(parsed))
            {
                PrintJson(groups, names);
            }
            else
            {
                PrintText(groups, names);
            }
        });
        return command;
    }

    private static void PrintJson(InputGroups groups, string[] names)
    {
        Grouping chosen = groups.Auto();
        IEnumerable<int> inputs = Enumerable.Range(0, names.Length);
        Printing.Json(
        [
            ("threshold", chosen.Threshold),
            ("groups", chosen.Groups.Select(group => group.Select(input => names[input]))),
            ("sweep", groups.Sweep()
                .Select(step => new (string, object)[] { ("threshold", step.Threshold), ("sizes", Sizes(step)) })),
            ("partitions", names),
            ("distances", inputs.Select(input => inputs.Select(other => groups.Distance(input, other)))),
        ]);
    }

    private static void PrintText(InputGroups groups, string[] names)
    {
        Grouping[] sweep = [.. groups.Sweep()];
        Printing.Table([["threshold", "groups", "sizes"],
            .. sweep.Select(step => new object[] { Threshold(step), step.Groups.Count, SizeList(step) })]);

        Grouping chosen = groups.Auto();
        Console.WriteLine();
        Console.WriteLine(Array.Find(sweep, step => step.Groups.Count > 1) switch
        {
            null => "--group auto keeps one group: no threshold divides the inputs.",
            { } split when chosen.Groups.Count == 1 =>
                $"--group auto keeps one group: the first split, at {Threshold(split)}, "
                    + "leaves half the inputs or more in small groups.",
            _ => $"--group auto takes the threshold {Threshold(chosen)}, which gives {chosen.Groups.Count} groups.",
        });
        foreach ((int number, int[] group) in chosen.Groups.Index())
        {
            Printing.Line($"group {number} ({group.Length} of {names.Length}): "
                + $"{string.Join(' ', group.Select(input => names[input]))}");
        }
    }

    private static IEnumerable<int> Sizes(Grouping grouping) => grouping.Groups.Select(group => group.Length);

    private static string SizeList(Grouping grouping) =>
        string.Join(' ', Sizes(grouping).Take(MostSizesShown)) + (grouping.Groups.Count > MostSizesShown ? " ..." : "");

    private static string Threshold(Grouping grouping) =>
        grouping.Threshold.ToString("F2", CultureInfo.InvariantCulture);
}
