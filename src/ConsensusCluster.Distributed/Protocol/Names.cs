using System.Runtime.CompilerServices;

namespace ConsensusCluster.Distributed;

/// <summary>Numbers by which messages refer to what workers keep: graphs, points, foldings and passes.</summary>
internal static class Names
{
    private static readonly ConditionalWeakTable<object, StrongBox<long>> Given = [];
    private static long last;

    /// <summary>A number above 0 that this process has not given yet.</summary>
    public static long Next() => Interlocked.Increment(ref last);

    /// <summary>The same number whenever it is asked for this very object.</summary>
    public static long Of(object data) => Given.GetValue(data, _ => new(Next())).Value;
}
