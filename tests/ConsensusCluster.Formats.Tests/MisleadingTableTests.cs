using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Files on 60 vertices in 3 groups, with something in them that is no run or no vertex.</summary>
public sealed class MisleadingTableTests : Inputs
{
    private static readonly int[] Vertices = [.. Enumerable.Range(0, 60)];
    private static readonly Partition Groups = Partition.FromLabels([.. Vertices.Select(Group)]);

    public static TheoryData<string, string> Refused => new()
    {
        { "'batch' does not agree", WithColumn("batch", v => v % 2) },
        { "'sex' does not agree", WithColumn("sex", v => "MF"[v % 2]) },
        { "'rank' does not agree", WithColumn("rank", v => 60 - v) },
        { "'width' does not agree", WithColumn("width", v => $"0.{v % 5}5") },
        { "likely ones are 'r1', 'r2'", WithColumn("mt", v => v % 7) },
        { "needs quotes", Lines(v => $"v{v} Cluster {Group(v)}") },
        { "neither agree nor", "cell,CD3E,LYZ,NKG7,GNLY\n" + Lines(v => $"c{v},{v % 2},{v % 3},{v % 5},{v % 7}") },
        { "symmetric matrix",
            Lines(v => string.Join(',', Vertices.Select(w => Group(v) == Group(w) ? 5 : v * w % 2))) },
        { "edge list", Lines(v => $"{v / 3} {v % 21}") },
        { "looks stacked", "variable,value\n" + Lines(v => $"a,{Group(v)}") + Lines(v => $"b,{Group(v)}") },
        { "looks stacked", string.Concat(Vertices[..3].Select(run => Lines(v => $"c{v},{(Group(v) + run) % 3}"))) },
        { "several runs", string.Concat(Enumerable.Repeat("cluster\n" + Lines(v => Group(v)), 3)) },
        { "several runs", string.Join('\n', Enumerable.Repeat(Lines(v => Group(v)), 3)) },
        { "count the rows", "60\n" + Lines(v => Group(v)) },
        { "count the rows", "60 3\n" + Lines(v => $"{v} {Group(v)}") },
        { "no vertex", Lines(v => $"{v} {Group(v)}") + "Modularity: 0.42\n" },
        { "no vertex", Lines(v => Group(v)) + "Q = 0.42\n" },
        { "no vertex", "NAME,r1,r2\nTYPE,group,group\n" + Lines(v => $"c{v},{Group(v)},{Group(v)}") },
        { "p0:2: 'seed' is unlike", "method,leiden,louvain\nseed,1,2\ncell,,\n" + Lines(TwoRuns) },
        { "p0:2: 'barcode' is unlike", ",r1,r2\nbarcode,,\n" + Lines(TwoRuns) },
        { "p0:62: 'Total' is unlike", "cell,r1,r2\n" + Lines(TwoRuns) + "Total,60,60\n" },
        { "p0:61: 'dtype:' is unlike", Lines(v => $"{v}  {Group(v)}") + "dtype: int64\n" },
        { "p0:32: '...' is unlike", "cell,r1,r2\n" + Lines(v => v == 30 ? "...,..,.." : TwoRuns(v)) },
        { "p0:1: this line comes again",
            string.Concat(Enumerable.Repeat("r1,r2\n" + Lines(v => $"{Group(v)},{Group(v)}"), 2)) },
        { "the name of its cluster", string.Concat(Vertices.Chunk(20).Select(cluster =>
            $"Community {Group(cluster[0])}: {string.Join(' ', cluster)}\n")) },
        { "a vertex and its label", Lines(v => $"{v}:{Group(v)}") },
        { "come in blocks", Lines(v => v % 20 == 19 ? $"v{v}\n" : $"v{v}") },
        { "heading or a remark", ClusterLines(v => $"{v}") + "Modularity: 0.42\n" },
        { "describe each run", $"seed,score,{Row(v => $"c{v}")}\n"
            + string.Concat(Vertices[..3].Select(run => $"{run},0.4{run + 1},{Row(v => Group(v))}\n")) },
    };

    public static TheoryData<int, string> Read => new()
    {
        { 2, WithColumn("failed", _ => "None") },
        { 3, WithColumn("cell_type", v => "TBN"[Group(v)]) },
        { 2, "gene,r1,r2\nEGFR,0,0\n" + Lines(TwoRuns)["c0,0,0\n".Length..] },
        { 1, "vertex,cluster\n" + Lines(v => $"{(v == 59 ? "Total" : $"c{v}")},{Group(v)}") },
        { 3, "7,42,3\n" + Lines(v => $"{Group(v)},{Group(v)},{Group(v)}") },
        { 5, "2,3,4,5,6\n" + Lines(v => string.Join(',', Enumerable.Repeat(Group(v), 5))) },
        { 1, "Detected communities\n" + ClusterLines(v => $"{(char)('a' + (v / 8))}{(char)('k' + (v % 8))}") },
        { 2, $",{Row(v => $"c{v}")},\nrun1,{Row(v => Group(v))},\n{Row(_ => "")},,\nrun2,{Row(v => Group(v))},\n" },
        { 1, $"{Row(v => Group(v))},\n" },
        { 1, $"{Row(v => $"c{v}")}\n{Row(v => Group(v))}\n" },
    };

    [Theory]
    [MemberData(nameof(Refused))]
    public void ItIsRefusedForItsCause(string cause, string text) =>
        Assert.Contains(cause, Refusal(Request(null, text)));

    [Theory]
    [MemberData(nameof(Read))]
    public void ItReadsAsTheGroups(int runs, string text) =>
        Assert.Equal(Enumerable.Repeat(Groups, runs), Load(null, text).Partitions.Select(run => run.Partition));

    [Fact]
    public void RunsThatDifferStillVote()
    {
        string[] tables =
        [
            WithColumn("r3", v => v % 2), WithColumn("dbscan", v => v % 2), WithColumn("fine", v => v / 2),
            WithColumn("mine", _ => 0), Lines(v => $"{v / 3},{Group(v)},{Group(v)}"),
        ];
        Assert.All(tables, table => Assert.Equal(3, Load(null, table).Partitions.Count));
    }

    [Fact]
    public void APickedColumnIsRefusedInAStackedTableAndReadInAGrid()
    {
        string rows = Lines(v => $"{v / 20},{v % 20},{v % 20 / 7}");
        Assert.Contains("looks stacked", Refusal(Request(null, "run,obs,k\n" + rows) with { Columns = ["k"] }));
        Assert.Equal(60, InputLoader.Load(Request(null, "x,y,k\n" + rows) with { Columns = ["k"] }).Ids.Count);
    }

    [Fact]
    public void ATitleAboveRunsInRowsIsNoRun()
    {
        string runs = $"run1,{Row(v => Group(v))}\nrun2,{Row(v => Group(v))}\n";
        InputRequest request = Request(null, $"May,{Row(_ => "")}\n,{Row(v => $"c{v}")}\n{runs}");
        Assert.Contains("--partition-format rows", Refusal(request));
        LoadedInputs inputs = InputLoader.Load(request with { PartitionFormat = PartitionFormat.Transposed });
        Assert.Equal([Groups, Groups], inputs.Partitions.Select(run => run.Partition));
    }

    [Fact]
    public void DoubtfulLinesAreReported()
    {
        AssertNote(Load(null, Lines(v => v % 7 == 1 ? "None" : Group(v))), "took 'None' as a cluster");
        AssertNote(Load(null, "0\n" + Lines(v => Group(v) + 1)), "--table-header yes");
        AssertNote(Load(null, Lines(v => v == 7 ? "" : Group(v))), "passed over 1 blank line");
    }

    private static int Group(int vertex) => vertex / 20;

    private static string TwoRuns(int vertex) => $"c{vertex},{Group(vertex)},{Group(vertex)}";

    private static string Lines(Func<int, object> line) =>
        string.Concat(Vertices.Select(vertex => $"{line(vertex)}\n"));

    private static string Row(Func<int, object> cell) => string.Join(',', Vertices.Select(cell));

    private static string ClusterLines(Func<int, string> id) =>
        string.Concat(Vertices.Chunk(20).Select(cluster => string.Join(' ', cluster.Select(id)) + "\n"));

    private static string WithColumn(string name, Func<int, object> value) =>
        $"cell,r1,{name},r2\n" + Lines(v => $"c{v},{Group(v)},{value(v)},{2 - Group(v)}");
}
