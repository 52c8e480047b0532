namespace ConsensusCluster.Core.Tests;

public sealed class ConsensusPipelineTests
{
    // Three cliques of six in a chain, and a triangle that hangs on the first.
    private static readonly int[] Cliques = [.. Enumerable.Range(0, 21).Select(vertex => vertex / 6)];

    private static readonly Graph Chain = Graph.FromEdges(21, [
        (5, 6), (11, 12), (0, 18),
        .. from v in Enumerable.Range(0, 21) from u in Enumerable.Range(0, v) where u / 6 == v / 6 select (u, v)]);

    private static readonly NamedInput ByClique = new("cliques", Partition.FromLabels(Cliques));

    private static readonly NamedInput Across =
        new("across", Partition.FromLabels([.. Enumerable.Range(0, 21).Select(vertex => vertex % 3)]));

    public static TheoryData<string, PipelineOptions> BadOptions => new()
    {
        { "--min-size", new() { MinSize = 0 } },
        { "from 0 to 1", new() { GroupThreshold = double.NaN } },
        { "no method", new() { Method = (ConsensusMethod)9 } },
        { "apply to the median", new() { Method = ConsensusMethod.Boem, Search = new() { Refine = true } } },
        { "the truth has 2", new() { Truth = Partition.FromLabels([0, 0]) } },
    };

    [Fact]
    public void AGraphAloneGetsSixteenRunsAndEveryStepIsReported()
    {
        var events = new Events();

        PipelineResult result = ConsensusPipeline.Run(Chain, [], progress: events);

        Assert.Equal(ByClique.Partition, result.Main.Partition);
        Assert.Equal(Enumerable.Range(1, 16), events.OfType<RunFinished>().Select(run => run.Finished));
        Assert.Equal(result.Inputs, events.OfType<RunsMade>().Single().Runs);
        Assert.Equal(Enum.GetValues<PipelinePhase>(), events.OfType<PhaseStarted>().Select(step => step.Phase));
        Assert.Equal(result.Main.RoundReports, events.OfType<RoundFinished>().Select(round => round.Report));
        Assert.Equal(51, result.EdgeCount);
    }

    [Fact]
    public void SavedRunsCountOnceAndClashingNamesAreToldApart()
    {
        var options = new PipelineOptions { Runs = DetectionPlan.Parse(["leiden"], 2, 1) };
        IReadOnlyList<NamedInput> saved = ConsensusPipeline.Run(Chain, [], options).Inputs;
        NamedInput impostor = Across with { Name = saved[1].Name };
        var events = new Events();

        PipelineResult result = ConsensusPipeline.Run(Chain, [saved[0], impostor, impostor], options, progress: events);

        Assert.Equal(
            [saved[0].Name, impostor.Name, $"{impostor.Name} (2)", $"{impostor.Name}.new"],
            result.Inputs.Select(input => input.Name));
        Assert.StartsWith("1 of the runs made here", events.OfType<NoteMade>().Single().Text);
    }

    [Fact]
    public void EachGroupOfInputsGetsItsOwnConsensus()
    {
        NamedInput[] inputs = [Across, ByClique, Across, ByClique, ByClique];

        PipelineResult result = ConsensusPipeline.Run(null, inputs, new() { GroupThreshold = 0.1 });

        Assert.Equal(
            [(3, ByClique.Partition), (2, Across.Partition)],
            result.Groups.Select(group => (group.Inputs.Count, group.Partition)));
    }

    [Fact]
    public void ASmallCommunityJoinsItsNeighbourAndTheDistanceSaysSo()
    {
        GroupConsensus found = ConsensusPipeline.Run(Chain, [ByClique], new() { MinSize = 4 }).Main;

        Assert.Equal(Partition.FromLabels(Array.ConvertAll(Cliques, clique => clique % 3)), found.Partition);
        Assert.Equal((new Absorption(3, 0), 3 * 6, 0), (found.Absorption, found.TotalDistance, found.LowerBound));
    }

    [Theory]
    [InlineData(ConsensusMethod.Median)]
    [InlineData(ConsensusMethod.Boem)]
    [InlineData(ConsensusMethod.BestInput)]
    public void TheTruthIsScoredAndDoesNotVote(ConsensusMethod method)
    {
        var options = new PipelineOptions { Method = method, Truth = Across.Partition };

        PipelineResult result = ConsensusPipeline.Run(Chain, [Across, ByClique, ByClique], options);

        Assert.Equal(ByClique.Partition, result.Main.Partition);
        Assert.Equal(PartitionDistances.Between(ByClique.Partition, Across.Partition), result.Accuracy!.Consensus);
        Assert.Equal([true, false, false], result.Accuracy.Inputs.Select(distances => distances.Mirkin == 0));
    }

    [Theory]
    [InlineData(PipelinePhase.Detect)]
    [InlineData(PipelinePhase.Load)]
    [InlineData(PipelinePhase.Solve)]
    public void CancellingInAnyStepEndsTheJobThere(PipelinePhase phase)
    {
        using var stop = new CancellationTokenSource();
        var events = new Events(new PhaseStarted(phase), stop);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            ConsensusPipeline.Run(Chain, [], progress: events, cancellation: stop.Token));

        Assert.Equal(phase, events.OfType<PhaseStarted>().Last().Phase);
    }

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public void OptionsThatCannotWorkAreRefusedBeforeAnyStep(string cause, PipelineOptions options)
    {
        var events = new Events();

        var error = Assert.ThrowsAny<ArgumentException>(() => ConsensusPipeline.Run(Chain, [], options, null, events));

        Assert.Contains(cause, error.Message);
        Assert.Empty(events);
    }

    private sealed class Events(PipelineEvent? last = null, CancellationTokenSource? stop = null)
        : List<PipelineEvent>, IProgress<PipelineEvent>
    {
        public void Report(PipelineEvent value)
        {
            Add(value);
            if (value == last)
            {
                stop!.Cancel();
            }
        }
    }
}
