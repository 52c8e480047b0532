using System.ComponentModel;

namespace ConsensusCluster.Core;

/// <summary>The steps of a job, in their order.</summary>
public enum PipelinePhase
{
    /// <summary>Making runs from the graph.</summary>
    Detect,

    /// <summary>Reading edges that were left in their file, or passing them to workers.</summary>
    Load,

    /// <summary>Grouping the inputs and finding each group's consensus.</summary>
    Solve,

    /// <summary>Confidence, the bound, halves and accuracy.</summary>
    Assess,
}

/// <summary>Something that a running job reports. Events come one at a time, but from any thread.</summary>
public abstract record PipelineEvent
{
    private protected PipelineEvent()
    {
    }
}

/// <summary>A step has begun.</summary>
/// <param name="Phase">The step.</param>
public sealed record PhaseStarted(PipelinePhase Phase) : PipelineEvent;

/// <summary>One run has been made.</summary>
/// <param name="Name">The run.</param>
/// <param name="Finished">How many are done.</param>
/// <param name="Count">How many there will be.</param>
public sealed record RunFinished(string Name, int Finished, int Count) : PipelineEvent;

/// <summary>All runs have been made. This is the moment to save them.</summary>
/// <param name="Runs">The runs, in the order of their plan.</param>
public sealed record RunsMade(IReadOnlyList<NamedInput> Runs) : PipelineEvent;

/// <summary>The edges have been read and counted.</summary>
/// <param name="Edges">How many there are, without repeats and self-loops.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EdgesCounted(long Edges) : PipelineEvent;

/// <summary>The inputs have been divided into groups.</summary>
/// <param name="Threshold">The distance that divided them.</param>
/// <param name="Sizes">The number of inputs in each group, largest first.</param>
public sealed record InputsGrouped(double Threshold, IReadOnlyList<int> Sizes) : PipelineEvent;

/// <summary>A round of the search has ended.</summary>
/// <param name="Report">Its figures.</param>
/// <param name="Group">The group being searched, or null if there is only one.</param>
public sealed record RoundFinished(RoundReport Report, int? Group) : PipelineEvent;

/// <summary>Something that the user should know.</summary>
/// <param name="Text">One line.</param>
public sealed record NoteMade(string Text) : PipelineEvent;
