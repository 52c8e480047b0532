using System.Diagnostics;
using System.Text.RegularExpressions;

namespace ConsensusCluster.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private const string HostileVertex = "<img/src=x/onerror=alert(1)>";
    private const string HostileInput = "</table><script>a_{1}</script>";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ChromiumFact]
    public void ABrowserShowsEveryPlotAndNamesStayText()
    {
        folder.Write("runs.csv", $"id,{HostileInput},b,c\n{HostileVertex},0,1,0\nq,0,0,0\nr,0,0,0\ns,1,1,1\nt,1,1,1\n");
        Executable.Run(folder, "run", "--partitions", "runs.csv", "--halves", "--report", "it's.html").Succeeded();

        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",
            .. Environment.IsPrivilegedProcess ? (string[])["--no-sandbox"] : [],
            $"--user-data-dir={folder.PathOf("profile")}", "--dump-dom",
            new Uri(folder.PathOf("it's.html")).AbsoluteUri,
        ];
        var start = new ProcessStartInfo(
            ChromiumFactAttribute.Program!,
            flags)
        { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        string page = Executable.Run(start).Succeeded().Output;

        Assert.Equal(
            ["map", "sizes", "confidence", "inputs"],
            Regex.Matches(page, "<svg id=\"(\\w+)\"").Select(match => match.Groups[1].Value));
        Assert.Contains("<td>&lt;img/src=x/onerror=alert(1)&gt;</td>", page);
        Assert.Contains("<td>&lt;/table&gt;&lt;script&gt;a_{1}&lt;/script&gt;</td>", page);
        Assert.DoesNotMatch("<(script|img|link|iframe)", page);
        Assert.Contains(@"consensus run --partitions runs.csv --halves --report 'it'\''s.html'", page);
        Assert.Contains("Work by node", page);
    }

    [Fact]
    public void ThePageRefersToNothingOutsideItselfAndStaysSmall()
    {
        // Noisy labels give thousands of clusters and doubtful vertices, past every cap of the page.
        var random = new Random(1);
        int Label(int vertex) => random.Next(4) == 0 ? random.Next(4000) : vertex / 10;
        folder.Write("runs.csv", "id,a,b,c,d,e\n" + string.Concat(Enumerable.Range(0, 40_000).Select(vertex =>
            $"v{vertex},{string.Join(',', Enumerable.Range(0, 5).Select(_ => Label(vertex)))}\n")));

        Executable.Run(
            folder, "run", "--partitions", "runs.csv", "--in-process", "--output", "out.soln", "--report",
            "report.html").Succeeded();

        string page = File.ReadAllText(folder.PathOf("report.html"));
        Assert.InRange(page.Length, 20_000, 1_000_000);
        Assert.DoesNotMatch("(src|href)=\"(?!data:)|url\\((?!#)|@import", page);
    }

    [Theory]
    [InlineData("id,a\nonly,0\n")]
    [InlineData("id,a,b\nx,0,0\ny,1,1\n", "--method", "best-input", "--group", "0.5")]
    public void ADegenerateJobStillGetsItsPage(string table, params string[] options)
    {
        folder.Write("runs.csv", table);
        Executable.Run(folder, [
            "run", "--partitions", "runs.csv", "--in-process", "--report", "report.html", .. options]).Succeeded();
        Assert.DoesNotMatch(
            "NaN|Infinity|Exception",
            Regex.Replace(File.ReadAllText(folder.PathOf("report.html")), "base64,[^\"]*", ""));
    }
}

/// <summary>A fact that is reported as skipped where no Chromium is on the path.</summary>
public sealed class ChromiumFactAttribute : FactAttribute
{
    public ChromiumFactAttribute() => Skip = Program is null ? "chromium is not on the PATH" : null;

    public static string? Program { get; } = (Environment.GetEnvironmentVariable("PATH")
        ?? "").Split(Path.PathSeparator)
        .Select(directory => Path.Combine(directory, "chromium")).FirstOrDefault(File.Exists);
}
