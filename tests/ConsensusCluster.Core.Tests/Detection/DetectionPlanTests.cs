namespace ConsensusCluster.Core.Tests;

public class DetectionPlanTests
{
    [Fact]
    public void EachResolutionOfEachSpecGetsItsRuns()
    {
        IReadOnlyList<NamedRun> plan = DetectionPlan.Parse(
            ["leiden:resolution=0.5,1", "Louvain:cpm:resolution=0.05:first-level:runs=1", "leiden"], 2, 1);

        Assert.Equal(
            [
                "leiden-r0.5-00", "leiden-r0.5-01", "leiden-00", "leiden-01", "louvain-cpm-r0.05-first-level-00",
                "leiden-02", "leiden-03"],
            plan.Select(named => named.Name));
        Assert.Equal(
            new DetectionRun(DetectionAlgorithm.Louvain, 0, QualityFunction.ConstantPotts, 0.05, 1, true),
            plan[4].Run with { Seed = 0 });
        Assert.Equal(plan.Count, plan.DistinctBy(named => named.Run.Seed).Count());
    }

    [Fact]
    public void ARunDependsOnTheSeedButNotOnTheOtherSpecs()
    {
        NamedRun alone = DetectionPlan.Parse(["louvain"], 1, 5)[0];
        Assert.Contains(alone, DetectionPlan.Parse(["leiden", "louvain"], 3, 5));
        Assert.DoesNotContain(alone, DetectionPlan.Parse(["louvain"], 3, 6));
    }

    [Fact]
    public void SampledRunsHaveNamesAndSeedsOfTheirOwn()
    {
        IReadOnlyList<NamedRun> plan = DetectionPlan.Parse(["leiden", "leiden:sample=0.8", "leiden:sample=1"], 1);
        Assert.Equal(["leiden-00", "leiden-s0.8-00", "leiden-01"], plan.Select(named => named.Name));
        Assert.Equal([1, 0.8, 1], plan.Select(named => named.Run.Sample));
        Assert.Equal(3, plan.DistinctBy(named => named.Run.Seed).Count());
    }

    [Theory]
    [InlineData("infomap", "leiden, louvain or label-propagation")]
    [InlineData("leiden:cpm", "needs a resolution")]
    [InlineData("leiden:resolution=0", "above 0")]
    [InlineData("leiden:resolution=1,,2", "above 0")]
    [InlineData("leiden:resolution=NaN", "above 0")]
    [InlineData("leiden:iterations=0", "whole number")]
    [InlineData("leiden:sample=80", "at most 1")]
    [InlineData("leiden:sample=0", "above 0")]
    [InlineData("leiden:gamma=2", "resolution=X")]
    [InlineData("leiden:resolution=1,2:runs=6000", "more than 10000 runs")]
    [InlineData("leiden:cpm:modularity", "contradicts")]
    [InlineData("label-propagation:resolution=2", "no setting")]
    public void ABadSpecIsQuotedWithItsCause(string spec, string cause)
    {
        string message = Assert.Throws<FormatException>(() => DetectionPlan.Parse([spec], 1, 1)).Message;
        Assert.Contains(spec, message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }
}
