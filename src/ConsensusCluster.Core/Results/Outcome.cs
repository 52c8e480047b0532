namespace ConsensusCluster.Core;

/// <summary>
/// The one description of a job's result. The log, the files, the report, Python and R show it, and add nothing.
/// </summary>
internal abstract class Outcome
{
    /// <summary>The answer in one line.</summary>
    public abstract Phrase Headline { get; }

    /// <summary>The numbers of <see cref="Headline"/>, for programs that read the log.</summary>
    public abstract FieldList HeadlineFigures { get; }

    /// <summary>All that the user should know, from the reading of the inputs on.</summary>
    public abstract IReadOnlyList<Finding> Findings { get; }

    /// <summary>The answer. Its <see cref="VertexColumn"/> is called <c>vertex</c>.</summary>
    public abstract ResultTable Table { get; }

    /// <summary>How long each phase took. A front end adds its reading and writing.</summary>
    public PhaseClock Clock { get; init; } = new();

    /// <summary>The keys of <c>--summary</c>.</summary>
    public FieldList Summary() =>
    [
        .. Figures(),
        ("findings", Findings),
        .. Clock.Fields(),
    ];

    protected abstract FieldList Figures();
}
