namespace ConsensusCluster.Core;

/// <summary>
/// A graph whose vertices stand for sets of the original vertices. Both quality functions then take one form: the
/// weight inside communities, less a penalty times the product of the masses of each pair inside.
/// </summary>
/// <param name="Blocks">Every neighbour of each vertex, in any order, with whole and positive weights.</param>
/// <param name="Masses">For modularity the sum of the members' degrees; for the Potts model their number.</param>
/// <param name="Places">Where its vertices stand among those without edges.</param>
internal sealed record Level(RowBlock[] Blocks, long[] Masses, Places Places)
{
    public int VertexCount => Masses.Length;
}
