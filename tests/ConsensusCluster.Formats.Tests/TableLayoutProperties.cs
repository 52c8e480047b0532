using ConsensusCluster.Core;
using CsCheck;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Random runs, written in the layouts that users have, read right or are refused.</summary>
public sealed class TableLayoutProperties : Inputs
{
    private const int Trials = 600;

    private static readonly Gen<Runs> AnyRuns = Gen.Select(
        Gen.Int[30, 300], Gen.Int[2, 14], Gen.Int[3, 7], Gen.Int[0, 15], Gen.Int[0, 1000],
        (vertices, count, clusters, noise, seed) => new Runs(vertices, count, clusters, noise, seed));

    private static readonly Gen<Style> AnyStyle = Gen.Select(
        Gen.OneOf(",", "\t", ";", " "), Gen.OneOf("{0}", "{0}.0", "c{0}", "type {0}", "1{0}07"),
        Gen.OneOf("{0}", "cell{0}", "AC{0}GT-1"), Gen.OneOf("\n", "\r\n"), Gen.Bool,
        (separator, label, id, lineEnd, quotes) => new Style(separator, label, id, lineEnd, quotes));

    public enum Layout
    {
        Named,
        Pandas,
        R,
        Headerless,
        WithoutIds,
        Titled,
        WithEmptyColumn,
        WithCounts,
        Stacked,
        StackedByVertex,
        StackedWithoutHeader,
        Transposed,
        TransposedWithNames,
    }

    [Theory]
    [InlineData(Layout.Named, Layout.Pandas, Layout.R, Layout.Headerless, Layout.WithoutIds, Layout.Titled,
        Layout.WithEmptyColumn)]
    [InlineData(Layout.Transposed, Layout.TransposedWithNames)]
    public void TablesOfRunsReadRight(params Layout[] layouts) => Check(layouts, (runs, style, layout, request) =>
    {
        LoadedInputs inputs;
        try
        {
            inputs = InputLoader.Load(request);
        }
        catch (InputException error) when (layout == Layout.Transposed && error.Message.Contains("looks transposed"))
        {
            inputs = InputLoader.Load(request with { PartitionFormat = PartitionFormat.Transposed });
        }

        Assert.Equal(runs.Labels().Select(labels => Partition.FromLabels(labels)),
            inputs.Partitions.Select(run => run.Partition));
        Assert.Equal(layout is Layout.WithoutIds or Layout.Transposed ? "7" : style.Id(7), inputs.Ids[7]);
    });

    [Theory]
    [InlineData("holds measurements", Layout.WithCounts)]
    [InlineData("looks stacked", Layout.Stacked, Layout.StackedByVertex, Layout.StackedWithoutHeader)]
    public void OtherTablesAreRefused(string cause, params Layout[] layouts) =>
        Check(layouts, (_, _, _, request) => Assert.Contains(cause, Refusal(request)));

    // The plain reading is the oracle of the cache of lines.
    [Fact]
    public void LongListsOfLabelsReadAsTheirLinesSay()
    {
        string[] spellings = ["0", "1", "17", " 1", "1 ", "\"1\"", "12345678", "123456789", "T cell", "a long label",
            "NA", "-1", "", "# c"];
        Gen<string> lines =
            Gen.Frequency((9, Gen.OneOf(spellings)), (1, Gen.Int[0, 5000].Select(number => $"{number}")));
        Seeded(Gen.Select(lines.Array[1, 3000], Gen.OneOf("\n", "\r\n")), 100, sample =>
        {
            string[] labels = [.. sample.Item1.Append("0").Select(line => line.Trim(' ', '"'))
                .Where(line => line is not ("" or "# c"))];
            List<string> distinct = [.. labels.Distinct()];
            InputRequest request = Request(null, string.Join(sample.Item2, ["label", .. sample.Item1, "0"]));
            Assert.Equal(
                Partition.FromLabels([.. labels.Select(label => label is "NA" or "-1" ? -1 : distinct.IndexOf(label))]),
                InputLoader.Load(request with { PartitionFormat = PartitionFormat.Labels }).Partitions[0].Partition);
        });
    }

    // CsCheck's own seed fixes only the first trial, so each trial gets one. A failure still shrinks.
    private static void Seeded<T>(Gen<T> values, int trials, Action<T> assert)
    {
        for (uint trial = 1; trial <= trials; trial++)
        {
            string seed = new PCG(1, trial * 0x9E3779B97F4A7C15).ToString();
            try
            {
                values.Sample(assert, seed: seed, iter: 1, threads: 1);
            }
            catch (CsCheckException)
            {
                values.Sample(assert, seed: seed, iter: 300, threads: 1);
            }
        }
    }

    private static IEnumerable<string[]> Rows(Runs runs, Style style, Layout layout)
    {
        string[][] labels = Array.ConvertAll(runs.Labels(), run => Array.ConvertAll(run, style.Label));
        string[] names = [.. labels.Select((_, run) => $"run{run}")],
            ids = [.. Enumerable.Range(0, runs.Vertices).Select(style.Id)];
        IEnumerable<string[]> table = ids.Select((id, vertex) => (string[])[id, .. labels.Select(run => run[vertex])]);
        IEnumerable<string[]> stacked =
            names.SelectMany((name, run) => ids.Select((id, vertex) => (string[])[name, id, labels[run][vertex]]));
        var random = new Random(runs.Seed);
        return layout switch
        {
            Layout.Named => [["barcode", .. names], .. table],
            Layout.Pandas => [["", .. names], .. table],
            Layout.R => [names, .. table],
            Layout.Headerless => table,
            Layout.WithoutIds => [names, .. table.Select(row => row[1..])],
            Layout.Titled => [["Clusterings"], ["cell", .. names], .. table],
            Layout.WithEmptyColumn =>
                [["cell", .. names, "failed"], .. table.Select(row => (string[])[.. row, "null"])],
            Layout.WithCounts =>
                [["cell", .. names, "m"], .. table.Select(row => (string[])[.. row, $"{random.Next(300, 4000)}"])],
            Layout.Stacked => [["seed", "item", "k"], .. stacked],
            Layout.StackedByVertex =>
                [["node", "seed", "k"], .. stacked.OrderBy(row => row[1], StringComparer.Ordinal)
                    .Select(row => (string[])[row[1], row[0], row[2]])],
            Layout.StackedWithoutHeader => stacked,
            Layout.Transposed => labels,
            _ => [["", .. ids], .. names.Select((name, run) => (string[])[name, .. labels[run]])],
        };
    }

    private void Check(Layout[] layouts, Action<Runs, Style, Layout, InputRequest> assert) =>
        Seeded(Gen.Select(AnyRuns, AnyStyle, Gen.OneOf(layouts)), Trials, sample =>
        {
            (Runs runs, Style style, Layout layout) = sample;
            string text = string.Concat(Rows(runs, style, layout).Select(style.Line));
            assert(runs, style, layout, Request(null, text));
        });

    /// <summary>
    /// Runs that agree on equal clusters but for some per cent of noise, each with its own numbering.
    /// </summary>
    private sealed record Runs(int Vertices, int Count, int Clusters, int Noise, int Seed)
    {
        public int[][] Labels()
        {
            var random = new Random(Seed);
            return [.. Enumerable.Range(0, Count).Select(_ =>
            {
                int[] names = [.. Enumerable.Range(0, Clusters)];
                random.Shuffle(names);
                return Enumerable.Range(0, Vertices)
                    .Select(vertex => names[random.Next(100) < Noise ? random.Next(Clusters)
                        : vertex * Clusters / Vertices]).ToArray();
            })];
        }
    }

    private sealed record Style(string Separator, string LabelForm, string IdForm, string LineEnd, bool Quotes)
    {
        public string Label(int label) => LabelForm.Replace("{0}", $"{label}");

        public string Id(int vertex) => IdForm.Replace("{0}", $"{vertex}");

        public string Line(string[] cells) => string.Join(Separator, cells.Select(cell =>
            Quotes || (Separator == " " && (cell.Length == 0 || cell.Contains(' '))) ? $"\"{cell}\"" : cell)) + LineEnd;
    }
}
