using System.CommandLine;
using ConsensusCluster.Core;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus compare</c>: the distances between two partitions, or between every two of many.</summary>
internal static class CompareCommand
{
    public static Command Create()
    {
        var paths = new Argument<string[]>("partitions")
        {
            Description = "Two or more partitions: files, folders, patterns or label tables.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("compare", "Measure how far apart partitions are.") { paths };
        var options = new ComparisonOptions(command);
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            (string[] names, Ensemble ensemble, int threads) =
                options.Load(parsed, parsed.GetRequiredValue(paths), log, cancellation);
            PartitionDistances[][] table = PartitionDistances.Table(ensemble, threads, cancellation);
            IEnumerable<(string Key, object Value)[]> pairs =
                from a in Enumerable.Range(0, names.Length)
                from b in Enumerable.Range(a + 1, names.Length - a - 1)
                select ((string, object)[])[("a", names[a]), ("b", names[b]), .. Accuracy.Fields(table[a][b])];

            log.EndActivity();
            if (table.Any(row => row.Any(distances => double.IsNaN(distances.AdjustedRand))))
            {
                log.Note("some partitions have fewer than 2 vertices in common, so their distances are not defined");
            }

            if (options.WantsJson(parsed))
            {
                Printing.Json(
                    names.Length == 2 ? Accuracy.Fields(table[0][1]) : [("partitions", names), ("pairs", pairs)]);
            }
            else if (names.Length == 2)
            {
                Printing.Table([.. Accuracy.Fields(table[0][1]).Select(field => new[] { field.Key, field.Value })]);
            }
            else
            {
                Printing.Table([[.. pairs.First().Select(field => field.Key)],
                    .. pairs.Select(pair => pair.Select(field => field.Value).ToArray())]);
            }
        });
        return command;
    }
}
