using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Writes small files of points, loads them, and describes the result.</summary>
public abstract class PointInputs : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The features, then each point under its id: <c>x y | a 1 2 | b 3 4</c>.</summary>
    protected static string Describe(LoadedPoints loaded) => string.Join(" | ", Enumerable.Range(0, loaded.Points.Count)
        .Select(row => $"{loaded.Ids[row]} {string.Join(' ', loaded.Points[row].ToArray().Select(Text))}")
        .Prepend(string.Join(' ', loaded.Points.Features)));

    protected static string Text(float value) => FormattableString.Invariant($"{value}");

    protected static string Said(LoadedPoints loaded, string code) =>
        Assert.Single(loaded.Findings, finding => finding.Code == code).Text;

    protected static string[] Levels(Annotation labels) =>
        [.. labels.Codes.ToArray().Select(code => code < 0 ? "NA" : labels.Levels[code])];

    protected static string Fixture(string name) =>
        Path.Join(Repository.Root, "tests", "ConsensusCluster.Formats.Tests", "Fixtures", "points", name);

    protected PointRequest Request(string name, byte[] bytes)
    {
        File.WriteAllBytes(Folder.PathOf(name), bytes);
        return new PointRequest { Files = [Folder.PathOf(name)] };
    }

    /// <summary>Tables as the files <c>s1.csv</c>, <c>s2.csv</c> and so on.</summary>
    protected PointRequest Tables(params string[] texts) => new()
    {
        Files = [.. texts.Select((text, at) => Request($"s{at + 1}.csv", Encoding.UTF8.GetBytes(text)).Files[0])],
    };

    /// <summary>The message of the input error, without the folder.</summary>
    protected string Refusal(PointRequest request) => Assert.Throws<InputException>(() => PointLoader.Load(request))
        .Message.Replace(Folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}
