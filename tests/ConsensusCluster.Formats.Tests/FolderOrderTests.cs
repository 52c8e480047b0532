namespace ConsensusCluster.Formats.Tests;

public class FolderOrderTests
{
    [Fact]
    public void EachFolderUsesOnlyEarlierOnes() => Assert.Empty(FolderOrder.Breaches(
        "ConsensusCluster.Formats",
        "Basics", "Files", "Requests", "Text", "Identity", "Sampling", "AnnData",
        "Graphs/Edges", "Graphs/EdgeLists", "Graphs/Readers", "Graphs/Streaming", "Graphs/Sniffing", "Graphs",
        "Partitions/Readers", "Partitions/Checks", "Partitions/Sniffing", "Partitions",
        "Matching", "Loading", "Inspection", "Writers", "Points/Columns", "Points/Tables", "Points/Fcs", "Points",
        "Timelines"));
}
