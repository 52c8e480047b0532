namespace ConsensusCluster.Core.Tests;

public class FolderOrderTests
{
    [Fact]
    public void EachFolderUsesOnlyEarlierOnes() => Assert.Empty(FolderOrder.Breaches(
        "ConsensusCluster.Core",
        "Basics", "Findings", "Tables", "Graphs", "Partitions", "Points", "Neighbours", "Generation", "Signatures",
        "Metrics", "Detection", "Memory", "Snapshots", "Fragments", "Matching", "Edges", "Search", "Refinement",
        "Median", "Grouping", "Baselines", "Trust", "Holding", "Pipeline", "Scan", "Profiles", "Results", "Timelines",
        "Jobs"));

    [Fact]
    public void AUseOfALaterFolderIsABreachButAMemberOfTheSameNameIsNot()
    {
        (string, string)[] files =
        [
            ("Low/A.cs", "class A { int Size() => B.Size; }"),
            ("Low/C.cs", "class C { int B => 1; int Twice => 2 * B; }"),
            ("High/B.cs", "class B : A { public const int Size = 1; }"),
        ];
        Assert.Equal(["Low/A.cs uses B of High"], FolderOrder.Breaches(files, "Low", "High"));
        Assert.Contains("High has no place", FolderOrder.Breaches(files, "Low"));
    }
}
