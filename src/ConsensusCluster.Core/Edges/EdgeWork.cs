using System.ComponentModel;

namespace ConsensusCluster.Core;

/// <summary>One worker's part in loading or folding the graph.</summary>
/// <param name="Step"><c>load</c> or <c>fold</c>.</param>
/// <param name="Node">The worker's address.</param>
/// <param name="Edges">The edges that it held afterwards. A folded edge counts at both of its ends.</param>
/// <param name="Bytes">The bytes of edges that it took in.</param>
/// <param name="Seconds">How long it worked.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EdgeWork(string Step, string Node, long Edges, long Bytes, double Seconds);
