using System.Text;
using ConsensusCluster.Core;
using Parquet;
using Parquet.Schema;

namespace ConsensusCluster.Formats.Tests;

public sealed class TableWriterTests
{
    private static readonly VertexIds Names = VertexIds.FromNames(["a", "b,c", "=d"]);

    private static readonly ResultTable Table = new(
    [
        new TextColumn("sample", (int[])[1, -1, 0], ["day 1", "say \"2\""]),
        new VertexColumn("vertex", (int[])[2, 0, 1]),
        new WholeColumn("cluster", (int[])[7, -1, 0]),
        new RealColumn("confidence", (double[])[0.123456, 1, double.NaN]) { IsShare = true },
        new RealColumn("CD3.median", (double[])[-0.000123456789, 1234567.8, -0.0]),
    ]);

    [Fact]
    public void TextKeepsTheTablesOrderAndLeavesMissingCellsEmpty() => Assert.Equal(
        "sample,vertex,cluster,confidence,CD3.median\n\"say \"\"2\"\"\",'=d,7,0.1235,-0.000123457\n"
            + ",a,,1.0000,1234568\nday 1,\"b,c\",0,,0\n",
        Encoding.UTF8.GetString(Bytes(ResultFormat.Csv, Names)));

    [Fact]
    public async Task ParquetHasTypedColumnsWithNullsAndAllDigits()
    {
        byte[] bytes = Bytes(ResultFormat.Parquet, Names);
        Assert.Equal(bytes, Bytes(ResultFormat.Parquet, Names));
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        DataField[] fields = reader.Schema.DataFields;
        using ParquetRowGroupReader group = reader.OpenRowGroupReader(0);
        string?[] samples = new string?[3], ids = new string?[3];
        (int?[] clusters, double?[] confidence) = (new int?[3], new double?[3]);
        await group.ReadAsync(fields[0], samples.AsMemory());
        await group.ReadAsync(fields[1], ids.AsMemory());
        await group.ReadAsync(fields[2], clusters.AsMemory());
        await group.ReadAsync(fields[3], confidence.AsMemory());

        Assert.Equal(Table.Columns.Select(column => column.Name), fields.Select(field => field.Name));
        Assert.Equal((IEnumerable<string?>)["say \"2\"", null, "day 1"], samples);
        Assert.Equal((IEnumerable<string?>)["=d", "a", "b,c"], ids);
        Assert.Equal([7, null, 0], clusters);
        Assert.Equal([0.123456, 1, null], confidence);
    }

    [Fact]
    public async Task NumberedVerticesAreNumbersInParquet()
    {
        byte[] bytes = Bytes(ResultFormat.Parquet, VertexIds.Range(3, first: 1));
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        int?[] ids = new int?[3];
        await reader.OpenRowGroupReader(0).ReadAsync(reader.Schema.DataFields[1], ids.AsMemory());
        Assert.Equal([3, 1, 2], ids);
    }

    [Fact]
    public void WeightsOfASavedGraphReadBackExactly()
    {
        const int Edges = 50_000;
        var random = new Random(1);
        var builder = new GraphBuilder(weighted: true);
        for (int edge = 0; edge < Edges; edge++)
        {
            builder.Add(edge, edge + 1, BitConverter.Int32BitsToSingle(random.Next(1, 0x7F000000)));
        }

        Graph graph = builder.Build(Edges + 1);
        using var folder = new TempFolder();
        string path = folder.PathOf("g.mtx");
        MatrixMarketWriter.Write(path, graph);
        Graph read = InputLoader.Load(new InputRequest { Graph = path, KeepWeights = true }).Graph!;

        Assert.Equal(Weights(graph), Weights(read));

        static float[] Weights(Graph path) => [.. Enumerable.Range(1, Edges).Select(v => path.EarlierWeights(v)[0])];
    }

    private static byte[] Bytes(ResultFormat format, VertexIds ids)
    {
        using var stream = new MemoryStream();
        TableWriter.Write(stream, format, Table, ids);
        return stream.ToArray();
    }
}
