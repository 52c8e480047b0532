namespace ConsensusCluster.Core;

/// <summary>
/// Tells a partition's main communities from its fragments, which a median leaves where its inputs disagree. A fragment
/// is a single vertex, or is both under a twentieth of the median vertex's community and under 0.5% of all vertices.
/// </summary>
/// <param name="MainCommunities">
/// How many communities are not fragments. Being the largest, they are numbered first.
/// </param>
/// <param name="Count">How many are fragments.</param>
/// <param name="Vertices">How many vertices the fragments hold.</param>
public readonly record struct Fragments(int MainCommunities, int Count, int Vertices)
{
    /// <summary>Counts the fragments of a partition.</summary>
    public static Fragments Of(Partition partition)
    {
        ReadOnlySpan<int> sizes = partition.Sizes;
        int vertices = partition.VertexCount, typical = 0;
        for (int community = 0, passed = 0; 2L * passed < vertices; community++)
        {
            passed += typical = sizes[community];
        }

        int main = 0, held = 0;
        while (main < sizes.Length && sizes[main] > 1
            && (20L * sizes[main] >= typical || 200L * sizes[main] >= vertices))
        {
            held += sizes[main++];
        }

        return new Fragments(main, sizes.Length - main, vertices - held);
    }
}
