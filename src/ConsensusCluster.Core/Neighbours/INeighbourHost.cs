namespace ConsensusCluster.Core;

/// <summary>A place where neighbours are searched for. Every host gives the same rows.</summary>
internal interface INeighbourHost
{
    /// <summary>
    /// Gives each task to <see cref="NeighbourIndex.Search"/>. One search calls this up to twice with the same points
    /// and options, first for its sample, so a host should keep its index.
    /// </summary>
    /// <param name="points">The points.</param>
    /// <param name="options">What to look for.</param>
    /// <param name="tasks">The parts 0, 1, 2, ... at one effort. Consecutive parts read the same memory.</param>
    /// <param name="onFinished">Gets each task's rows once: in any order, from any threads, even at once.</param>
    /// <param name="cancellation">Stops the search.</param>
    void Search(
        PointSet points,
        NeighbourOptions options,
        IReadOnlyList<NeighbourTask> tasks,
        Action<NeighbourRows> onFinished,
        CancellationToken cancellation);
}

/// <summary>Milliseconds of work for one thread: one of the equal parts of the points, or of their sample.</summary>
/// <param name="Part">Which part, from 0.</param>
/// <param name="Parts">How many there are.</param>
/// <param name="Effort">How hard to search, or <see cref="Exact"/> or <see cref="Sample"/>.</param>
internal readonly record struct NeighbourTask(int Part, int Parts, int Effort)
{
    /// <summary>Compares each point with every other.</summary>
    public const int Exact = -1;

    /// <summary>
    /// Searches exactly for a sample of the points, and tallies what each effort would find and cost.
    /// </summary>
    public const int Sample = -2;

    /// <summary>This part's share of so many items.</summary>
    public (int Start, int End) ShareOf(int count) =>
        ((int)((long)count * Part / Parts), (int)(count * (Part + 1L) / Parts));
}

/// <summary>The answer to a <see cref="NeighbourTask"/>. It may have no points.</summary>
/// <param name="Points">The points that were searched for, in no useful order.</param>
/// <param name="Neighbours">The neighbours of the first of them, then of the second, and so on.</param>
/// <param name="Distances">The distance to each neighbour.</param>
/// <param name="Tallies">For a part of the sample, counts that add up over the parts; otherwise empty.</param>
internal sealed record NeighbourRows(int[] Points, int[] Neighbours, float[] Distances, long[] Tallies);
