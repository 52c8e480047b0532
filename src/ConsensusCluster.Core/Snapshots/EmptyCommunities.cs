namespace ConsensusCluster.Core;

/// <summary>
/// Finds unused community numbers. A new one serves each round, so a resumed search picks the same numbers.
/// </summary>
internal sealed class EmptyCommunities(Communities snapshot)
{
    private int cursor;

    /// <summary>An empty community. There is one whenever some community holds two vertices.</summary>
    public int Next()
    {
        while (snapshot.Size(cursor) != 0)
        {
            cursor = (cursor + 1) % snapshot.Vertices.Count;
        }

        return cursor;
    }
}
