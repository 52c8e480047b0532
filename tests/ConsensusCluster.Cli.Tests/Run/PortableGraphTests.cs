using System.Diagnostics;

namespace ConsensusCluster.Cli.Tests;

public class PortableGraphTests
{
    [Fact]
    public void TheGraphOfPointsIsTheSameWithNarrowerVectorsOrNone()
    {
        // Just too many for an exact search.
        using var folder = new TempFolder();
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable.Range(0, 10_100)
            .Select(_ => $"{random.Next(900)}.5,{random.Next(900)}.5,{random.Next(900)}.5");
        folder.Write("cells.csv", string.Join('\n', ["CD3,CD4,CD8", .. rows, ""]));
        byte[] GraphWithout(string feature)
        {
            ProcessStartInfo start = Executable.StartInfo(
                folder.Root, "run", "--points", "cells.csv", "--arcsinh", "150", "--detect", "louvain", "--in-process",
                "--save-graph", $"{feature}.mtx", "--output", $"{feature}.tsv");
            start.Environment[$"DOTNET_Enable{feature}"] = "0";
            Executable.Run(start).Succeeded();
            return File.ReadAllBytes(folder.PathOf($"{feature}.mtx"));
        }

        byte[] usual = GraphWithout("Nothing");

        Assert.All(["AVX512", "AVX2", "HWIntrinsic"], feature => Assert.Equal(usual, GraphWithout(feature)));
    }
}
