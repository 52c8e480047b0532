using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ConsensusCluster.Report;

namespace ConsensusCluster.Cli.Tests;

public sealed class ReportPictureTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AScanOfSamplesShowsItsProfilesAndReasonsFirstAndTheWorkLast()
    {
        string examples = Path.Join(Repository.Root, "examples");
        string page = Page("scan", "--points", Path.Join(examples, "donor1.fcs"), Path.Join(examples, "donor2.fcs"));

        Assert.Matches("<title>Scan: donor1.fcs", page);
        Assert.Contains("compensated 8 channels", page);
        Assert.Equal(["profiles", "samples"], Pictures(page).Keys.Take(2));
        Assert.Contains("HLA-DR", Texts(Pictures(page)["profiles"]));
        Assert.Contains("donor2", Texts(Pictures(page)["samples"]));
        Assert.Matches("(?s)To run it again.*Time by phase", page);
    }

    [Fact]
    public void AFeaturesNameStaysTextAndPanelsWithNothingToShowAreLeftOut()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 12)
            .Select(row => $"{(row / 6 * 100) + (row % 6)}.5,{row % 6}.25\n");
        folder.Write("p.csv", $"</svg><b>&,y\n{string.Concat(rows)}");
        string page = Page("run", "--points", "p.csv", "--neighbours", "6");

        Assert.Equal(["profiles"], Pictures(page).Keys);
        Assert.Contains("</svg><b>&", Texts(Pictures(page)["profiles"]));
        Assert.DoesNotContain("least confident", page);
    }

    [Fact]
    public void TrackDrawsWhoMovesAndNamesTheCore()
    {
        string[] groups = ["1:abcde", "1:fghij", "2:abcd", "2:efghij"];
        folder.Write("edges.csv", "source,target,time\n" + string.Concat(
            from clique in groups
            from a in clique[2..]
            from b in clique[2..]
            where a < b
            select $"{a},{b},{clique[0]}\n"));
        string page = Page("track", "--graph", "edges.csv", "--time", "time", "--resolution", "1", "--memory", "0");

        Assert.Matches("^1 from cluster [01] to cluster [01]$", Assert.Single(
            Pictures(page)["alluvial"].Descendants(), shape => shape.Name.LocalName == "path" && shape.HasElements)
                .Value);
        Assert.Contains("<td>a, b, c, d</td>", page);
    }

    [Fact]
    public void LikeItemsAreAdjacent()
    {
        double[] places = [50, 1, 99, 52, 0, 100, 3];
        double[] ordered =
            [.. Seriation.Order(places.Length, (a, b) => Math.Abs(places[a] - places[b])).Select(at => places[at])];
        Assert.Equal(ordered[0] == 0 ? places.Order() : places.OrderDescending(), ordered);
    }

    /// <summary>What each picture's link saves, which must be the picture itself and a whole SVG document.</summary>
    private static OrderedDictionary<string, XElement> Pictures(string page)
    {
        var pictures = new OrderedDictionary<string, XElement>();
        foreach (Match link in Regex.Matches(
            page, "<a download=\"([\\w-]+).svg\" href=\"data:image/svg\\+xml;base64,([^\"]+)"))
        {
            string svg = Encoding.UTF8.GetString(Convert.FromBase64String(link.Groups[2].Value));
            Assert.Contains(svg, page);
            pictures[link.Groups[1].Value] = XElement.Parse(svg);
        }

        Assert.Equal(Regex.Count(page, "<svg "), pictures.Count);
        Assert.All(pictures.Values, svg => Assert.Equal("{http://www.w3.org/2000/svg}svg", svg.Name.ToString()));
        return pictures;
    }

    private static IEnumerable<string> Texts(XElement svg) =>
        svg.Descendants().Where(shape => shape.Name.LocalName == "text").Select(text => text.Value);

    private string Page(params string[] arguments)
    {
        Executable.Run(folder, [.. arguments, "--in-process", "--output", "out.tsv", "--report", "report.html"])
            .Succeeded();
        return File.ReadAllText(folder.PathOf("report.html"));
    }
}
