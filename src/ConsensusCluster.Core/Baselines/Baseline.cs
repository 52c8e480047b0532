namespace ConsensusCluster.Core;

/// <summary>The methods that the paper compares the median consensus with.</summary>
internal enum BaselineMethod
{
    Boem,
    LancichinettiFortunato,
    KirkleyNewman,
    BestInput,
}

internal sealed record BaselineOptions
{
    /// <summary>The most threads to use; 0 means one for each core.</summary>
    public int Threads { get; init; }

    /// <summary>The seed of Lancichinetti and Fortunato's runs.</summary>
    public long Seed { get; init; } = DetectionPlan.DefaultSeed;

    /// <summary>The runs that they repeat each round, reseeded. With none, a Louvain run for each input.</summary>
    public IReadOnlyList<DetectionRun> Runs { get; init; } = [];

    /// <summary>The most rounds that they get.</summary>
    public int MaxRounds { get; init; } = 20;

    /// <summary>The most bytes that a table of vertex pairs may take.</summary>
    public long MemoryLimit { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
}

/// <param name="Partition">The method's answer.</param>
/// <param name="Rounds">Moves for BOEM, rounds of detection for Lancichinetti and Fortunato, otherwise 0.</param>
/// <param name="Converged">False if the cap on rounds stopped the method.</param>
/// <param name="Note">What users should be told about the answer, if anything.</param>
/// <param name="ChosenInput">The index of the input that is the answer, for the methods that choose one.</param>
internal sealed record BaselineResult(
    Partition Partition, int Rounds = 0, bool Converged = true, string? Note = null, int? ChosenInput = null);

/// <summary>The entry to all baselines. None of them looks at the graph.</summary>
internal static class Baseline
{
    /// <exception cref="InputTooLargeException">The method needs more memory than the options allow.</exception>
    /// <exception cref="AbsentVerticesException">The method cannot take absent vertices.</exception>
    public static BaselineResult Run(
        BaselineMethod method, Ensemble ensemble, BaselineOptions options, CancellationToken cancellation = default)
    {
        if (ensemble.HasAbsence && method is BaselineMethod.LancichinettiFortunato or BaselineMethod.KirkleyNewman)
        {
            throw new AbsentVerticesException(method == BaselineMethod.KirkleyNewman ? "kirkley-newman" : "lf");
        }

        var parallelism = new Parallelism(options.Threads, cancellation);
        return method switch
        {
            BaselineMethod.Boem => BestOneElementMoves.Run(ensemble, options.MemoryLimit, parallelism),
            BaselineMethod.LancichinettiFortunato => LancichinettiFortunato.Run(ensemble, options, parallelism),
            BaselineMethod.KirkleyNewman => KirkleyNewman.Run(ensemble, parallelism),
            BaselineMethod.BestInput => BestInput(ensemble, parallelism),
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }

    /// <summary>The input with the least total distance to all inputs, which is at most twice the median's.</summary>
    public static BaselineResult BestInput(Ensemble ensemble, Parallelism parallelism)
    {
        int inputs = ensemble.Partitions.Count;
        var objective = Objective.For(0.5m, inputs);
        int best = InputScores.Best(ensemble, Sequence.UpTo(inputs), objective, parallelism).Input;
        return new BaselineResult(ensemble.Partitions[best].WithAbsentAlone(), ChosenInput: best);
    }
}
