using System.IO.Compression;
using System.Text;

namespace ConsensusCluster.Formats.Tests;

public sealed class PointTableTests : PointInputs
{
    [Theory]
    [InlineData("x,y\n1.5,2\n-1,4e1\n", "x y | 0 1.5 2 | 1 -1 40")]
    [InlineData("1.5 2\n  -1   40\n", "column_1 column_2 | 0 1.5 2 | 1 -1 40")]
    [InlineData("# x,y\n1.5,2\n-1,40\n", "x y | 0 1.5 2 | 1 -1 40")]
    [InlineData(",0,1\n0,1.5,2\n1,-1,40\n", "0 1 | 0 1.5 2 | 1 -1 40")]
    [InlineData("0,1\n1.5,2\n-1,40\n", "0 1 | 0 1.5 2 | 1 -1 40")]
    [InlineData("\"x\" \"y\"\n\"a\" 1.5 2\n\"b c\" -1 40\n", "x y | a 1.5 2 | b c -1 40")]
    [InlineData("\"\",\"x\",\"y\"\r\n\"1\",1.5,2\r\n\"2\",-1,40\r\n", "x y | 1 1.5 2 | 2 -1 40")]
    [InlineData("Cells;;\nid;x;y\n;mm;kg\n7;1,5;2\n3;-1;40\n;;\n", "x y | 7 1.5 2 | 3 -1 40")]
    [InlineData("type\tx\tbarcode\ty\nB\t1.5\tAC\t2\n\nB\t-1\tGT\t40\n", "x y | AC 1.5 2 | GT -1 40")]
    [InlineData("id,400,410\na,1.5,2\nb,-1,40\n", "400 410 | a 1.5 2 | b -1 40")]
    [InlineData("id,x,note,\na,1.5,\"one\ntwo\",\nb,-1,z,\n", "x | a 1.5 | b -1")]
    [InlineData(
        "x,cluster,leiden_0.5,sample_id,Time,UMAP_1\n1.5,0,1,7,0.5,3.5\n-1,NA,2,7,0.7,3.25\n", "x | 0 1.5 | 1 -1")]
    [InlineData("UMAP_1,UMAP_2,label\n1.5,2,0\n-1,40,1\n", "UMAP_1 UMAP_2 | 0 1.5 2 | 1 -1 40")]
    public void TablesAreReadAsTheirWritersMeant(string text, string expected) =>
        Assert.Equal(expected, Describe(PointLoader.Load(Tables(text))));

    [Theory]
    [InlineData("x,y\n1,2\n3,\n5,6\n", "s1.csv:3: the value in column 'y' is missing")]
    [InlineData("x,y\nNA,NA\n3,4\n", "s1.csv:2: the value in column 'x' is missing")]
    [InlineData("x,y\n1,2\n#N/A,4\n5,6\n", "s1.csv:3: the value in column 'x' is missing")]
    [InlineData("x,y\n1,2\n,\n5,6\n", "s1.csv:3: the value in column 'x' is missing")]
    [InlineData("x,y\n1,2\n3,-Inf\n", "s1.csv:3: the value in column 'y' is infinite")]
    [InlineData("x,y\n1,2\n3,1e39\n", "s1.csv:3: the value in column 'y' is infinite")]
    [InlineData("x,y\n1,2o\n3,4\n5,6\n", "s1.csv:2: the value in column 'y' is '2o', not a plain number")]
    [InlineData("x,y\n1,\"1,234\"\n3,\"2,500\"\n", "s1.csv:2: the value in column 'y' is '1,234', not a plain number")]
    [InlineData("x,y,z\n1,2,3\n4,5,6\n7,8", "s1.csv:4: the row has 2 values, but the others have 3")]
    [InlineData("x,y\n", "s1.csv: it has no points")]
    [InlineData("id,type\na,B\nb,T\n", "s1.csv: no column of measurements is left")]
    [InlineData("x,x\n1.5,2\n3,4\n", "s1.csv: two columns are named 'x'")]
    [InlineData(
        "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n", "s1.csv: this is a Matrix Market file")]
    public void AFaultIsNamedWithItsLineAndColumn(string text, string start) =>
        Assert.StartsWith(start, Refusal(Tables(text)));

    [Theory]
    [InlineData("CD*", "CD3 CD4")]
    [InlineData("CD4,size", "CD4 size")]
    [InlineData("!CD3", "CD4 size")]
    [InlineData("*|!size", "CD3 CD4")]
    [InlineData("cluster|CD3", "CD3 cluster")]
    public void FeaturesGoByNameAndPattern(string patterns, string features)
    {
        PointRequest request =
            Tables("id,CD3,CD4,size,cluster\na,1,2,3,0\nb,4,5,6,1\n") with { Features = patterns.Split('|') };
        Assert.Equal(features.Split(' '), PointLoader.Load(request).Points.Features);
    }

    [Theory]
    [InlineData("CD8", "no column matches 'CD8'; there are 'CD3', 'y'")]
    [InlineData("!CD8", "no column matches 'CD8'")]
    [InlineData("y", "column 'y' holds labels or text")]
    public void AFeatureThatCannotBeHadIsRefused(string pattern, string cause) =>
        Assert.Contains(
            cause, Refusal(Tables("CD3,y\n1.5,0\n2.5,1\n") with { Features = [pattern], LabelColumns = ["y"] }));

    [Fact]
    public void LabelsUnderAnyNameAreWarnedOfOrReadAsLabels()
    {
        PointRequest request = Tables(
            "a,b,y\n" + string.Concat(Enumerable.Range(0, 30).Select(row => $"{row}.5,0.{row}1,{row % 3 - 1}\n")));
        Assert.Contains("'y' was taken as a feature", Said(PointLoader.Load(request), "doubtful_feature"));

        LoadedPoints loaded = PointLoader.Load(request with { LabelColumns = ["y"] });
        Assert.Equal(["a", "b"], loaded.Points.Features);
        Assert.Equal(["NA", "0", "1", "NA"], Levels(loaded.Labels["y"])[..4]);
    }

    [Fact]
    public void ASpreadsheetsTotalIsWarnedOf() =>
        Assert.Contains("'Total'", Said(PointLoader.Load(Tables("id,x\na,1.5\nb,2\nTotal,3.5\n")), "summary_row"));

    [Fact]
    public void TheFastScannerGivesWhatTheGeneralOneDoes()
    {
        var random = new Random(1);
        for (int draw = 0; draw < 100_000; draw++)
        {
            string cell =
                $"{Pick("", "-", "+")}{Digits(10)}{Pick(".", ".", "")}{Digits(20)}{Pick("", "", "e-3", "x", "é")}";
            byte[] text = Encoding.UTF8.GetBytes((cell + Pick(",", ";", "\n")).PadRight(random.Next(60), '7'));
            int length = Numbers.ScanReal(text, 0, (byte)'.', out float expected);
            Assert.Equal(length, PlainDecimals.Scan(text, 0, (byte)'.', out float value));
            Assert.True(BitConverter.SingleToInt32Bits(expected) == BitConverter.SingleToInt32Bits(value), cell);
        }

        string Pick(params string[] choices) => choices[random.Next(choices.Length)];

        string Digits(int most) => new(random.GetItems("000123456789".AsSpan(), random.Next(most + 1)));
    }

    [Fact]
    public void SamplesMatchByNameAndTheirIdsStayDistinct()
    {
        LoadedPoints loaded = PointLoader.Load(Tables("id,x,y\na,1,2\n\nb,3,4\n", "y,id,x\n6,a,5\n"));
        Assert.Equal("x y | s1:a 1 2 | s1:b 3 4 | s2:a 5 6", Describe(loaded));
        Assert.Equal(["s1", "s1", "s2"], Levels(loaded.Samples!));
        Assert.Equal("x | a 1 | b 2", Describe(PointLoader.Load(Tables("id,x\na,1\n", "id,x\nb,2\n"))));
        Assert.StartsWith("s1.csv: it has no feature 'z', which s2.csv has", Refusal(Tables("x\n1\n", "x,z\n1,2\n")));
    }

    [Fact]
    public void AnIdThatRepeatsWithinAFileIsRefused()
    {
        PointRequest request =
            Tables("id,x\n" + string.Concat(Enumerable.Range(0, 40).Select(row => $"c{row % 39},0.5\n")));
        Assert.StartsWith("s1.csv: row 40 repeats the id 'c0'", Refusal(request));
        Assert.Equal("39", PointLoader.Load(request with { IdColumn = "none" }).Ids[39]);
    }

    [Fact]
    public void TooManyFeaturesOrTooLittleMemoryAreRefusedBeforeTheValues()
    {
        string genes = string.Join(',', Enumerable.Range(0, 20_000).Select(gene => $"g{gene}"));
        PointRequest wide = Tables($"{genes}\n{string.Join(',', Enumerable.Repeat("0", 20_000))}\n");
        Assert.Contains("principal components", Refusal(wide));
        Assert.Equal(10, PointLoader.Load(wide with { Features = ["g?"] }).Points.Dimensions);
        Assert.Contains("of memory", Refusal(Tables("x,y\n1,2\n3,4\n") with { MemoryLimit = 8 }));
    }

    [Fact]
    public void TransformsComeInOrder()
    {
        PointRequest request = Tables("x\n0\n5\n") with { Arcsinh = 5 };
        Assert.Equal(Math.Asinh(1), PointLoader.Load(request).Points[1][0], 1e-6);
        Assert.Equal("x | 0 -1 | 1 1", Describe(PointLoader.Load(request with { Standardize = true })));
    }

    [Theory]
    [InlineData(",", "\n", false)]
    [InlineData("\t", "\r\n", true)]
    [InlineData(" ", "\n", false)]
    public void ManyBlocksOfPlainAndOddRowsKeepTheirOrder(string separator, string end, bool isZipped)
    {
        var random = new Random(1);
        var text = new StringBuilder($"id{separator}x{separator}y{end}");
        float[] values = [.. Enumerable.Range(0, 120_000)
            .Select(_ => (float)((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-9, 9))))];
        for (int row = 0; row < values.Length / 2; row++)
        {
            string quote = random.Next(20) == 0 ? "\"" : "";
            string after = random.Next(500) switch { 0 => end, 1 => "# so" + end, _ => "" };
            text.AppendJoin(separator, $"c{row}", quote + Text(values[2 * row]) + quote, Text(values[(2 * row) + 1]));
            text.Append(end).Append(after);
        }

        using var bytes = new MemoryStream();
        using (Stream stream = isZipped ? new GZipStream(bytes, CompressionLevel.Fastest) : bytes)
        {
            stream.Write(Encoding.UTF8.GetBytes(text.ToString()));
        }

        LoadedPoints loaded = PointLoader.Load(Request("points", bytes.ToArray()) with { Threads = 3 });
        Assert.True(loaded.Points.Values.Span.SequenceEqual(values));
        Assert.True(Enumerable.Range(0, values.Length / 2).All(row => loaded.Ids[row] == $"c{row}"));
    }
}
