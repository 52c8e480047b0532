using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>Points in five clouds, with the graph that every host must make of them.</summary>
internal sealed class SamplePoints
{
    public SamplePoints(int count, int features = 3)
    {
        var random = new SeededRandom(1);
        float[] values =
            [.. Enumerable.Range(0, count * features).Select(at => (at / features % 5) + (random.Next(1000) / 1000f))];
        Points = new PointSet(values, [.. Enumerable.Range(0, features).Select(feature => $"{feature}")]);
    }

    public PointSet Points { get; }

    public NeighbourOptions Options { get; init; } = new() { Threads = 1 };

    public NeighbourGraph AssertJoinedBy(JobHost host)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        NeighbourGraph expected = JobHost.InProcess().Neighbours(Points, Options, null, default);
        NeighbourGraph actual = host.Neighbours(Points, Options, null, deadline.Token);
        Assert.NotEqual(0, actual.Graph.EdgeCount);
        Assert.Equal(Fingerprints.Of(expected.Graph), Fingerprints.Of(actual.Graph));
        Assert.Equal(expected.Recall, actual.Recall);
        Assert.Equal(
            expected.Findings.Select(finding => (finding.Code, finding.Severity, finding.Text)),
            actual.Findings.Select(finding => (finding.Code, finding.Severity, finding.Text)));
        return actual;
    }
}
