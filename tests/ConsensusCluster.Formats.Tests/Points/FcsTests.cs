using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

public sealed class FcsTests : PointInputs
{
    [SharedDataFact]
    public void PublishedFilesHaveTheEventsAndSumsOfTheirIndex()
    {
        string folder = Path.Join(Repository.SharedData, "fcs");
        string[][] index = [.. File.ReadLines(Path.Join(folder, "index.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(index);
        foreach (string[] row in index)
        {
            var file = new FcsFile(new PointBytes(Path.Join(folder, row[0])), compensate: false);
            double[] stored = new double[file.Events.Count * file.Channels.Length];
            file.Events.Read(0, stored);
            LoadedPoints loaded = PointLoader.Load(new PointRequest { Files = [file.Name] });

            (string, string) shape = row[2] == "" ? ("18110", "8") : (row[2], row[3]);
            Assert.Equal(shape, ($"{loaded.Points.Count}", $"{file.Channels.Length}"));

            // The index does not say so, but the Coulter file's last offset is one too large as well.
            bool isOff = row[7].Contains("offset") || row[0] == "coulter.lmd";
            Assert.Equal(isOff, loaded.Findings.Any(finding => finding.Code == "fcs_offsets"));
            if (double.TryParse(row[6], CultureInfo.InvariantCulture, out double sum))
            {
                Assert.Equal(sum, stored.Sum(), 1e-9 * sum);
            }
        }
    }

    [Theory]
    [InlineData("Time|FSC-A|FSC-H|SSC-A|FITC-A=CD3|PE-A=CD4|APC-A|Qdot-A=-|BV-A=CD8", "CD3|CD4|CD8")]
    [InlineData("FSC-A|FITC-A=CD3|PE-A|APC-A", "CD3|PE-A|APC-A")]
    [InlineData("HDR-T|FL1-H=CD3|FL1-A=CD3|FL1-W=CD3|FL2-H=CD4", "CD3|CD4")]
    [InlineData("FL1-A=GFP|FL2-A=GFP", "GFP (FL1-A)|GFP (FL2-A)")]
    [InlineData("Time|FSC-A|SSC-A", "FSC-A|SSC-A")]
    [InlineData("Event_length|Nd142Di=142Nd_CD19|Dy161Di=CD161|Xe131Di=131Xe|Ir191Di=191Ir_DNA1|Pt195Di=195Pt_Dead",
        "CD19|CD161")]
    [InlineData("Cell_length|103(Rh103)Dd|HLA-DR-174(Yb174)Dd|NA-191(Ir191)Dd", "HLA-DR")]
    [InlineData("FITC-A=CD3|PE-A=CD4|FlowSOM_cluster|UMAP_1|SampleID", "CD3|CD4")]
    public void MarkersAreTheFeatures(string channels, string features) =>
        Assert.Equal(features.Split('|'), Load(FcsWriter.Of(channels.Split('|'))).Points.Features);

    [Theory]
    [InlineData("Nd142Di", 8000, 5)]
    [InlineData("FITC-A", 262_144, 150)]
    [InlineData("FITC-A", 1_048_576, 600)]
    public void TheCofactorGoesWithTheInstrument(string channel, int range, double cofactor)
    {
        LoadedPoints loaded = Load(new FcsWriter([new(channel, "CD3") { Range = range }], [[1000]]));
        Assert.Equal(Math.Asinh(1000 / cofactor), loaded.Points[0][0], 1e-6);
        Assert.Contains($"arcsinh(x / {cofactor})", Said(loaded, "transformed"));
    }

    [Fact]
    public void WideNoiseAroundZeroKeepsOnePeak()
    {
        var random = new Random(1);
        double[][] events = [.. Enumerable.Range(0, 20_000).Select(_ => new[] { Normal(40), Normal(1000) })];
        PointRequest request = Request("a.fcs", new FcsWriter([new("A"), new("B")], events).ToBytes());

        Assert.InRange(MiddleOverPeak(PointLoader.Load(request).Points), 0.9, 1);
        Assert.InRange(MiddleOverPeak(PointLoader.Load(request with { Arcsinh = 150 }).Points), 0, 0.4);

        double Normal(double spread) => spread * (Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6);

        static double MiddleOverPeak(PointSet points)
        {
            var counts = Enumerable.Range(0, points.Count).CountBy(row => (int)Math.Round(3 * points[row][1]))
                .ToDictionary();
            return (double)counts[0] / counts.Values.Max();
        }
    }

    [Fact]
    public void ScatterThatIsAskedForStaysLinearOnTheScaleOfAMarker()
    {
        var file = new FcsWriter([new("FSC-A"), new("FITC-A", "CD3")], [[262_144, 262_144], [131_072, 0]]);
        PointSet points = PointLoader.Load(Request("a.fcs", file.ToBytes()) with { Features = ["FSC*", "FITC-A"] })
            .Points;
        Assert.Equal(points[0][1], points[0][0], 1e-5);
        Assert.Equal(points[0][0] / 2, points[1][0], 1e-5);
    }

    [Fact]
    public void TransformedValuesAreNeitherCompensatedNorTransformedAgain()
    {
        LoadedPoints loaded =
            Load(new FcsWriter([new("A"), new("B")], [[4.5, -0.25]]) { Keywords = { ["SPILL"] = "2,A,B,1,0.5,0,1" } });
        Assert.Equal("A B | 0 4.5 -0.25", Describe(loaded));
        Assert.Contains("transformed already", Said(loaded, "not_transformed"));
    }

    [Theory]
    [InlineData(0, 1, 0, 1, "off by 1 byte")]
    [InlineData(0, -1, 0, -1, "off by 1 byte")]
    [InlineData(-500, 0, 0, 0, "different offsets")]
    [InlineData(0, 0, 4, 700, "different offsets")]
    public void OffsetsThatAreOffGetANote(int headerFirst, int headerLast, int textFirst, int textLast, string note)
    {
        FcsWriter file = FcsWriter.Of("A", "B") with
        {
            HeaderOffsets = (first, last) => (first + headerFirst, last + headerLast),
            TextOffsets = (first, last) => (first + textFirst, last + textLast),
        };
        LoadedPoints loaded = PointLoader.Load(Request("a.fcs", file.ToBytes()) with { Arcsinh = 0 });
        Assert.Equal("A B | 0 100 200", Describe(loaded));
        Assert.Contains(note, Said(loaded, "fcs_offsets"));
    }

    [Fact]
    public void ALargeFilesHeaderOfZerosIsNoFault() => Assert.DoesNotContain(
        Load(FcsWriter.Of("A") with { HeaderOffsets = (_, _) => (0, 0) }).Findings,
        finding => finding.Code == "fcs_offsets");

    [Theory]
    [InlineData("$MODE", "C", "it holds histograms and no events")]
    [InlineData("$TOT", "0", "0 events of 8 bytes do not match its offsets")]
    [InlineData("$TOT", "4000000000", "it holds 1 of its 4,000,000,000 events")]
    [InlineData("$P2B", null, "it lacks the keyword $P2B")]
    [InlineData("SPILL", "2,A,B,1,1,1,1", "has no inverse; give --no-compensation")]
    [InlineData("SPILL", "2,A,C,1,0.1,0,1", "needs the channel 'C', which it lacks")]
    [InlineData("SPILL", "2,A,B,1,0.1,0", "(SPILL) is damaged")]
    public void AFaultyKeywordIsNamed(string keyword, string? value, string cause) => Assert.Contains(
        cause,
        Refusal(Request("a.fcs", (FcsWriter.Of("A", "B") with { Keywords = new() { [keyword] = value } }).ToBytes())));

    [Fact]
    public void AFolderIsAStudyWhoseMarkersMayMoveBetweenDetectors()
    {
        Request("day10.fcs", FcsWriter.Of("FL1=CD4", "FL2=CD3").ToBytes());
        Request("day2.fcs", FcsWriter.Of("FL1=CD3", "FL2=CD4").ToBytes());
        Folder.Write("notes.csv", "x");
        LoadedPoints loaded = PointLoader.Load(new PointRequest { Files = [Folder.Root], Arcsinh = 0 });

        Assert.Equal("CD3 CD4 | 0 100 200 | 1 200 100", Describe(loaded));
        Assert.Equal(["day2", "day10"], Levels(loaded.Samples!));
        Assert.Contains("day2.fcs and 1 other file: applied no compensation", Said(loaded, "not_compensated"));
    }

    private LoadedPoints Load(FcsWriter file) => PointLoader.Load(Request("a.fcs", file.ToBytes()));
}
