using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Files that look like label tables, and what they really are.</summary>
public sealed class TableKindTests : Inputs
{
    public static string Fixture(string name) =>
        Path.Combine(Repository.Root, "tests", "ConsensusCluster.Formats.Tests", "Fixtures", "partitions", name);

    [Fact]
    public void EachRuleOfFormatsDecidesItsExample() => Assert.All(FormatRules.Rules, rule =>
    {
        (string name, string text) = rule.Example.Split('|') is [string file, string content]
            ? (file, content) : ("p", rule.Example);
        using var bytes = ByteSource.Open(Save(name, text));
        using var input = new TextInput(bytes, default);
        Assert.Equal(rule.Name,
            FormatRules.Decide(new PartitionText(input, Sample.Take(input), new(), false), name, []).Name);
    });

    [Fact]
    public void EachRuleOfFirstRowsDecidesItsExample() => Assert.All(TableHeader.Rules, rule =>
    {
        using var bytes = ByteSource.Open(Save("p", rule.Example));
        using var input = new TextInput(bytes, default);
        var row = new TopRow(Sample.Take(input), 0, isFirst: true);
        Assert.Equal(rule.Name, TableHeader.Rules.First(other => other.Applies(row)).Name);
    });

    [Fact]
    public void EachRuleOfOrientationDecidesItsExample() => Assert.All(TableOrientation.Rules, rule =>
    {
        using var bytes = ByteSource.Open(Save("p", rule.Example));
        using var input = new TextInput(bytes, default);
        Assert.Equal(rule.Name, TableOrientation.Decide(input, Sample.Take(input))?.Name);
    });

    [Fact]
    public void EachRuleOfUnlabelledTableRefusesItsExample() => Assert.All(UnlabelledTable.Rules, rule =>
        Assert.Contains(rule.Name, Refusal(new InputRequest { Partitions = [Save("p.csv", rule.Example)] })));

    [Theory]
    [InlineData("run0.tree", 60, 1)]
    [InlineData("draws.csv", 60, 8)]
    [InlineData("noisy.csv", 100, 100)]
    [InlineData("runs70.csv", 60, 20)]
    [InlineData("meta.csv:RNA*", 60, 2)]
    public void FixturesHaveTheirCounts(string name, int vertices, int partitions)
    {
        LoadedInputs inputs = InputLoader.Load(new InputRequest { Partitions = [Fixture(name)] });
        Assert.Equal((vertices, partitions), (inputs.Ids.Count, inputs.Partitions.Count));
    }

    [Theory]
    [InlineData("stacked.csv", null, "looks stacked")]
    [InlineData("stacked.csv:cluster", null, "looks stacked")]
    [InlineData("long.csv", null, "looks stacked")]
    [InlineData("long.csv", "none", "looks stacked")]
    [InlineData("cover.csv", null, "may not overlap")]
    [InlineData("lfr.dat", null, "may not overlap")]
    [InlineData("meta.csv", null, "'nCount_RNA' holds measurements")]
    [InlineData("meta.csv", null, "likely ones are 'RNA_snn_res.0.5', 'RNA_snn_res.0.8', 'seurat_clusters'")]
    public void FixturesAreRefusedForTheirCause(string name, string? idColumn, string cause)
    {
        string refusal = Refusal(new InputRequest { Partitions = [Fixture(name)], IdColumn = idColumn });
        Assert.Contains(cause, refusal);
        Assert.DoesNotContain("--id-column none", refusal);
    }

    [Theory]
    [InlineData("truth_na.csv")]
    [InlineData("truth_part.csv")]
    public void RunsOnSamplesMatchAPartialTruthWhereBothHaveLabels(string truth)
    {
        var request = new InputRequest { Graph = Fixture("g.csv"), Truth = Fixture(truth) };
        Assert.Equal(30, InputLoader.Load(request).Truth!.AbsentCount);
        LoadedInputs inputs = InputLoader.Load(
            request with { Partitions = [Fixture("runs70.csv")], MissingLabels = MissingLabels.Absent });
        Assert.All(inputs.Partitions,
            run => Assert.Equal(1, PartitionDistances.Between(run.Partition, inputs.Truth!).AdjustedRand, 9));
    }

    [Theory]
    [InlineData("p.csv", "ann,NK\nbob,T cell\ncy,T cell\ndi,B cell\ned,B cell\n", "ann|bob cy|di ed")]
    [InlineData("p.csv", "person,annotation\nbob,T cell\ncy,T cell\n", "bob cy")]
    [InlineData("p.csv", "Runs of May,,\nann,0,0\nbob,0,1\ncy,1,1\n", "ann bob|cy / ann|bob cy")]
    [InlineData("p.csv", "ann,noise\nbob,1\ncy,1\n", "ann|bob cy")]
    [InlineData("p.csv", "ann,NK,NK\nbob,T,T\ncy,T,T\n", "ann|bob cy / ann|bob cy")]
    [InlineData("p.csv", ",a,b,c,d\nrun1,0,0,1,1\nrun2,1,1,1,0\n", "a b|c d / a b c|d")]
    [InlineData("p", "Run 3\nv1 3\nv2 3\nv3 1\n", "v1 v2|v3")]
    [InlineData("p", "Communities found by Louvain\n0 1 2\n3 4\n", "0 1 2|3 4")]
    [InlineData("p", "Best clusters\nv0 v1 v2\nv3 v4 v5 v6\n", "v0 v1 v2|v3 v4 v5 v6")]
    [InlineData("p", "My labels\nleiden_1\n1\n1\n2\n2\n", "0 1|2 3")]
    [InlineData("p", "NK\nT\nT\nB\nB\n", "0|1 2|3 4")]
    [InlineData("p.csv", "id,r\na,1\nb,1.0\nc,1.1\nd,1.1\n", "a|b|c d")]
    [InlineData("p.csv", "id,r\na,1\nb,1.0\nc,-2\nd,-2.0\n", "a b|c d")]
    [InlineData("p.csv", "id,r\na,\"1,0\"\nb,\"1,0\"\nc,0\nd,2\n", "a b|c|d")]
    [InlineData("p.csv", "id,r1,gone,r2\na,1,null,1\nb,1,null,2\nc,2,null,2\n", "a b|c / a|b c")]
    [InlineData("p.csv", "0,1,2,3\n4,5,6,7\n", "0 1 2 3|4 5 6 7")]
    [InlineData("p.csv", "vertex,cluster,confidence,runner_up,rank_1,rank_2\na,0,1.0,,0,0\nb,0,1.0,,0,1\n", "a b")]
    [InlineData("p.tree", "# Codelength = 3 bits.\n1:1:1 0.4 \"Ann Lee\" 2\n1:2:1 0.3 \"b\" 0\n2:1 0.3 \"c\" 1\n",
        "0 2|1")]
    [InlineData("p.ftree", "# path flow name node_id\n1:1 0.5 \"a\" 1\n2:1 0.5 \"b\" 2\n*Links undirected\n*Links root "
        + "0 0 1 2\n1 2 0.1\n", "1|2")]
    [InlineData("p.tree", "1:1 0.4 \"ann\"\n1:2 0.3 \"bo\"\n2:1 0.3 \"cy\"\n", "ann bo|cy")]
    [InlineData("p.soln", "7 8 \"a\nb\" c\nd\n", "7 8 a\nb c|d")]
    public void AFileReadsAsItsAuthorMeant(string name, string text, string clusters) =>
        Assert.Equal(clusters, Clusters(InputLoader.Load(new InputRequest { Partitions = [Save(name, text)] })));

    [Theory]
    [InlineData("{\"communities\": [[0, 1], [2]]}\n", "JSON")]
    [InlineData("[\n  [0, 1],\n  [2]\n]\n", "JSON")]
    [InlineData("{0, 1}\n{2, 3}\n", "printed list")]
    [InlineData("[1] 1 1 2 2\n", "printed list")]
    [InlineData("[0 0 0 1 1 1 2 2\n 2 2]\n", "printed list")]
    [InlineData("(0, 1, 2)\n(3, 4)\n", "printed list")]
    [InlineData("frozenset({0, 1})\nfrozenset({2})\n", "printed list")]
    [InlineData("C0 a b c d\nC1 e f g h i\n", "name of its cluster")]
    [InlineData("# state_id module flow node_id\n0 1 0.5 7\n1 2 0.5 7\n", "Infomap's states")]
    [InlineData("node,cluster\na,A\nb,A\nc,A;B\nd,B\n", "may not overlap")]
    [InlineData("node,cluster\na,[1]\nb,[1]\nc,\"[1, 2]\"\nd,[2]\n", "may not overlap")]
    [InlineData("<?xml version=\"1.0\"?>\n<graphml/>\n", "XML")]
    [InlineData("C1: a b c\nC2: d e\n", "name of its cluster")]
    [InlineData("source,target\na,b\na,c\nb,c\nb,d\n", "edge list")]
    [InlineData("a b c d\nd e f\n", "may not overlap")]
    [InlineData("node,cluster\na,1\nb,1\nb,2\nc,2\n", "may not overlap")]
    [InlineData("node,cluster\na,1\nb,1\nc,1;2\nd,2\n", "may not overlap")]
    public void WhatIsNoPartitionIsRefusedByName(string text, string cause) =>
        Assert.Contains(cause, Refusal(Request(null, text)));

    [Theory]
    [InlineData("ann bo\nbo cy\n", "ann,NK\nbo,T\ncy,T\n", "ann|bo cy")]
    [InlineData("bo cy\n", "wer,was\nbo,T\ncy,T\n", "bo cy")]
    [InlineData("Ann bo\nbo cy\n", "Ann,NK\nbo,T\ncy,T\n", "Ann|bo cy")]
    [InlineData("0 1\n1 2\n", "NK\nT\nT\n", "0|1 2")]
    [InlineData("0 1\n", "NK\nT\nT\n", "0 1")]
    public void TheGraphSettlesAFirstRowInDoubt(string graph, string text, string clusters) =>
        Assert.Equal(clusters, Clusters(Load(graph, text)));

    [Theory]
    [InlineData(2, "\r\n")]
    [InlineData(16, "\n")]
    [InlineData(100, "\n")]
    public void ANameMayTakeManyLinesAndReadsBackFromAListOfClusters(int lines, string lineEnd)
    {
        string name = string.Join('\n', Enumerable.Repeat("y", lines));
        LoadedInputs inputs = Load(null, $"id,a,b\n\"{name}\",1,1\nb,1,1\nc,2,2\n".ReplaceLineEndings(lineEnd));
        Assert.Equal($"{name} b|c / {name} b|c", Clusters(inputs));

        ResultWriter.Write(Folder.PathOf("o.soln"), inputs.Partitions[0].Partition, inputs.Ids);
        Assert.Equal($"b {name}|c",
            Clusters(InputLoader.Load(new InputRequest { Partitions = [Folder.PathOf("o.soln")] })));
    }

    [Fact]
    public void ALongerNameIsRefusedForTheLimit() => Assert.Contains("limit of 100 lines",
        Refusal(Request(null, $"id,a,b\n\"{string.Join('\n', Enumerable.Repeat("y", 102))}\",1,1\nb,1,1\n")));

    [Fact]
    public void TheGraphSettlesTheFirstRowOfAPartialTruth()
    {
        LoadedInputs inputs =
            InputLoader.Load(Request("ann bo\nbo cy\ncy di\n") with { Truth = Save("t", "ann,NK\nbo,T\ncy,T\n") });
        Assert.Equal(1, inputs.Truth!.AbsentCount);
    }

    [Theory]
    [InlineData(60, "libsize", 500, 9000)]
    [InlineData(5000, "x", 200, 900)]
    [InlineData(500, "years", 18, 90)]
    [InlineData(500, "Degree", 1, 12)]
    public void WholeNumberMeasurementsAreRefusedUnlessPicked(int rows, string name, int least, int most)
    {
        var random = new Random(1);
        InputRequest request =
            Request(null, Table($"r1,{name},r2", rows, row => $"{row % 3},{random.Next(least, most)},{row % 6}"));
        Assert.Contains($"'{name}' holds measurements", Refusal(request));
        Assert.Equal(3, InputLoader.Load(request with { Columns = ["*"] }).Partitions.Count);
    }

    // Label propagation and graph databases name a cluster after one of its vertices.
    [Fact]
    public void RunsOfManyClustersWithScatteredLabelsAreNoMeasurements() =>
        Assert.Equal(3, Load(null,
            Table("a,b,c", 3000, row => $"{row % 700},{row % 700 * 37},{(row % 350 * 91) + 5000}")).Partitions.Count);

    [Fact]
    public void ASecondColumnOfNamesIsRefused() =>
        Assert.Contains("'symbol' gives each row a name",
            Refusal(Request(null, Table("symbol,r", 40, row => $"g{row},{row % 3}"))));

    [Fact]
    public void AColumnForEachClusterIsRefused() => Assert.Contains("mark one cluster each",
        Refusal(Request(null,
            Table("a,b,c", 30, row => (row % 3) switch { 0 => "1,0,0", 1 => "0,1,0", _ => "0,0,1" }))));

    [Fact]
    public void ATallTableOfDrawsIsRefusedUntilItsLayoutIsGiven()
    {
        var random = new Random(2);
        InputRequest request = Request(null, string.Join('\n', Enumerable.Range(0, 200).Select(_ =>
            string.Join(',',
                Enumerable.Range(0, 30).Select(vertex => random.Next(20) == 0 ? random.Next(3) : vertex / 10)))));
        Assert.Contains("looks transposed", Refusal(request));
        Assert.Equal(30, InputLoader.Load(request with { PartitionFormat = PartitionFormat.Transposed }).Ids.Count);
        Assert.Equal(200, InputLoader.Load(request with { PartitionFormat = PartitionFormat.Table }).Ids.Count);
    }

    [Fact]
    public void ColumnsThatCountTheGraphsVerticesAreReported() =>
        Assert.Contains("a column for each of the 6 vertices",
            Refusal(Request(Matrix, "0 0 0 1 1 1\n0 0 0 1 1 1\n0 0 1 1 1 1\n")));

    private static string Table(string header, int rows, Func<int, string> labels) =>
        $"cell,{header}\n" + string.Concat(Enumerable.Range(0, rows).Select(row => $"c{row},{labels(row)}\n"));
}
