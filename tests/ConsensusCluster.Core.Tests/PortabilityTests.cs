using System.Text.RegularExpressions;

namespace ConsensusCluster.Core.Tests;

/// <summary>The platform's logarithms, powers and random numbers differ between machines and runtimes.</summary>
public partial class PortabilityTests
{
    [Theory]
    [InlineData("ConsensusCluster.Core")]
    [InlineData("ConsensusCluster.Formats")]
    public void NothingThatDecidesAResultCallsThem(string project)
    {
        string root = Path.Combine(Repository.Root, "src", project);
        string[] files = [.. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(file => Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[0] is not "obj")];

        Assert.NotEmpty(files);
        Assert.Empty(files.SelectMany(file =>
            File.ReadLines(file).Where(CallsThePlatform).Select(line => $"{Path.GetFileName(file)}: {line.Trim()}")));
    }

    [Theory]
    [InlineData("x = Math.Log(y);", true)]
    [InlineData("x = float.Exp(y) + 1;", true)]
    [InlineData("x = MathF.Pow(y, 2);", true)]
    [InlineData("var random = new Random(1);", true)]
    [InlineData("Random random = new(1);", true)]
    [InlineData("x = PortableMath.Log(Math.Sqrt(y)) + Math.ILogB(y) + int.Log2(n);", false)]
    [InlineData("SeededRandom random = new(1); // not Math.Log(y)", false)]
    public void TheCheckTellsThemFromOurOwn(string line, bool calls) => Assert.Equal(calls, CallsThePlatform(line));

    private static bool CallsThePlatform(string line) => PlatformCall().IsMatch(line.Split("//")[0]);

    [GeneratedRegex(@"\b(MathF?|double|float|Vector\d*)\.(Log|Exp|Pow|Cbrt|A?[SsCcTt](in|os|an)h?\b|\w+Estimate)"
        + @"|\bnew (System\.)?Random\b|\bRandom\.Shared|\bRandom \w+ = new")]
    private static partial Regex PlatformCall();
}
