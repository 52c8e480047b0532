using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>The root command, which takes pamcon's command line so that scripts written for it keep working.</summary>
internal static class PamconCommand
{
    public static RootCommand CreateRoot()
    {
        var graph = new Option<string>("--graph-file") { Description = "The graph.", HelpName = "FILE" };
        var input = new Option<string>("--input-prefix")
        {
            Description = "Read the partitions P.0, P.1, ...",
            HelpName = "P",
        };
        var count = new CountOption("--k", "The number of partitions.", Ensemble.MaxPartitions);
        var output = new Option<string>("--output-prefix")
        {
            Description = "Write O.soln.",
            HelpName = "O",
        };
        var rounds = new CountOption("--niter", "The most rounds to run.");
        var threshold = new Option<string>("--pre-proc-threshold")
        {
            Description = "Group the partitions at this distance, and write O.soln-0, O.soln-1, ...",
            HelpName = "LAMBDA",
        };
        var root = new RootCommand("Clusters that are real and repeatable, from cells, a network or many runs.")
        {
            graph, input, count, output, rounds, threshold, LogOptions.Verbose,
        };
        CommandRunner.SetAction(root, (parsed, log, cancellation) =>
        {
            string graphFile = parsed.GetValue(graph) ?? throw Missing(graph);
            string prefix = parsed.GetValue(input) ?? throw Missing(input);
            string[] partitions = new string[count.Read(parsed) ?? throw Missing(count)];
            for (int i = 0; i < partitions.Length; i++)
            {
                partitions[i] = $"{prefix}.{i}";
            }

            string result = $"{parsed.GetValue(output) ?? throw Missing(output)}.soln";
            double? lambda = parsed.GetValue(threshold) is string text
                ? SearchOptions.ParseThreshold($"{threshold.Name} takes", text)
                : null;
            var settings = new RunSettings
            {
                Input = new InputRequest
                {
                    Graph = graphFile,
                    Partitions = partitions,
                    PartitionFormat = PartitionFormat.Clusters,
                },
                Output = new OutputSettings
                {
                    Result = result,
                    Format = ResultFormat.Clusters,
                    NumberEveryGroup = lambda is not null,
                },
                Job = new JobOptions
                {
                    Run = new PipelineOptions
                    {
                        Search = new ConsensusOptions { MaxRounds = rounds.Read(parsed) },
                        GroupThreshold = lambda,
                    },
                    Threads = OpenMpThreads(),
                },
            };
            RunJob.Run(settings, log, cancellation);
        });
        return root;
    }

    private static UsageException Missing(Option option) =>
        new($"pamcon's command line needs {option.Name}; see 'consensus --help'");

    // OpenMP takes a list, one count for each level of nesting, and ignores a value that it cannot read.
    private static int OpenMpThreads() =>
        int.TryParse(
            Environment.GetEnvironmentVariable("OMP_NUM_THREADS")?.Split(',')[0],
            CultureInfo.InvariantCulture,
            out int threads)
            ? Math.Clamp(threads, 0, 4096)
            : 0;
}
