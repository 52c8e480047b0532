namespace ConsensusCluster.Core;

/// <summary>What the steps of one Leiden or Louvain run share.</summary>
/// <param name="Penalty">What a pair inside a community costs, for each unit of the product of its masses.</param>
/// <param name="Order">Draws the order of each step.</param>
/// <param name="Cancellation">Stops the run.</param>
internal sealed record RunContext(double Penalty, VisitOrder Order, CancellationToken Cancellation);
