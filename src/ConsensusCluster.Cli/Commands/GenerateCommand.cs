using System.CommandLine;
using System.Globalization;
using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary><c>consensus generate lfr</c>: writes a benchmark graph and its planted clusters.</summary>
internal static class GenerateCommand
{
    public static Command Create() =>
        new("generate", "Write a benchmark graph with known clusters.") { CreateLfr() };

    private static Command CreateLfr()
    {
        var defaults = new LfrOptions(0, 0);
        var vertices = new CountOption("--vertices", "The number of vertices.") { Required = true };
        Option<string> mixing = Text("--mu", "X", "The share of edges between clusters, from 0 to 1.");
        Option<string> output = Text("--output", "PREFIX", "Writes the graph PREFIX.mtx and its clusters PREFIX.gt.");
        mixing.Required = output.Required = true;
        var seed = new SeedOption("Fixes the graph.");
        var minDegree = new CountOption("--min-degree", $"The least degree. Default: {defaults.MinDegree}.");
        var maxDegree = new CountOption("--max-degree", $"The greatest degree. Default: {defaults.MaxDegree}.");
        var minSize = new CountOption("--min-size", $"The least cluster size. Default: {defaults.MinSize}.");
        var maxSize = new CountOption("--max-size", $"The greatest cluster size. Default: {defaults.MaxSize}.");
        Option<string> degreeExponent =
            Text("--degree-exponent", "X", "The exponent of the degrees' power law. Default: 3.");
        Option<string> sizeExponent =
            Text("--size-exponent", "X", "The exponent of the sizes' power law. Default: 1.1.");
        var threads = CountOption.Threads();
        var command = new Command("lfr", "An LFR graph: degrees and cluster sizes follow power laws.")
        {
            vertices, mixing, output, seed, minDegree, maxDegree, degreeExponent,
            minSize, maxSize, sizeExponent, threads,
        };
        CommandRunner.SetAction(command, (parsed, log, cancellation) =>
        {
            int count = vertices.Read(parsed)!.Value;
            var options = new LfrOptions(count, Number(parsed, mixing)!.Value, seed.Read(parsed))
            {
                MinDegree = minDegree.Read(parsed) ?? defaults.MinDegree,
                MaxDegree = maxDegree.Read(parsed) ?? defaults.MaxDegree,
                MinSize = minSize.Read(parsed) ?? defaults.MinSize,
                MaxSize = maxSize.Read(parsed) ?? defaults.MaxSize,
                DegreeExponent = Number(parsed, degreeExponent) ?? defaults.DegreeExponent,
                SizeExponent = Number(parsed, sizeExponent) ?? defaults.SizeExponent,
            };
            Generate(options, parsed.GetRequiredValue(output), threads.Read(parsed) ?? 0, log, cancellation);
        });
        return command;
    }

    private static void Generate(
        LfrOptions options, string prefix, int threads, EventLog log, CancellationToken cancellation)
    {
        if (options.Objection() is { } objection)
        {
            throw new UsageException(objection);
        }

        if (Path.GetFileName(prefix).Length == 0)
        {
            throw new UsageException($"--output takes the start of a file name, such as {prefix}lfr");
        }

        string graphPath = prefix + ".mtx", truthPath = prefix + ".gt";
        new JobOutputs { Others = [graphPath, truthPath] }.Check([]);
        AtomicFile.CheckWritable(graphPath);
        AtomicFile.CheckWritable(truthPath);
        log.Activity("generating");
        (Graph graph, Partition truth, double mixing) = LfrGraph.Generate(options, threads, cancellation);
        log.Activity("writing");
        MatrixMarketWriter.Write(graphPath, graph);
        ResultWriter.Write(truthPath, ResultFormat.Clusters, truth, VertexIds.Range(graph.VertexCount));
        log.Write(
            "done",
            $"wrote {graphPath} and {truthPath}: {graph.VertexCount:N0} vertices, {graph.EdgeCount:N0} edges, "
            + $"{truth.CommunityCount:N0} clusters, mixing {mixing:F4}");
    }

    private static Option<string> Text(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private static double? Number(ParseResult parsed, Option<string> option) => parsed.GetValue(option) switch
    {
        null => null,
        string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
            number,
        string text => throw new UsageException($"{option.Name} takes a number, not '{text}'"),
    };
}
