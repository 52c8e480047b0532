namespace ConsensusCluster.Core;

/// <summary>Contacts between vertices, each at a time, in any order.</summary>
/// <param name="VertexCount">The number of vertices in the whole series.</param>
/// <param name="Sources">One end of each contact.</param>
/// <param name="Targets">The other end.</param>
/// <param name="Times">When it was.</param>
public sealed record TimedEdges(
    int VertexCount, ReadOnlyMemory<int> Sources, ReadOnlyMemory<int> Targets, ReadOnlyMemory<double> Times)
{
    /// <summary>The weight of each contact; empty if each counts 1.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>Whether the times are dates, as seconds since 1970 in UTC.</summary>
    public bool TimesAreDates { get; init; }

    internal void Check()
    {
        int count = Times.Length;
        if (Sources.Length != count || Targets.Length != count || (!Weights.IsEmpty && Weights.Length != count))
        {
            throw Refusal.Of($"there are {Words.Count(count, "time")}, but another number of ends or weights");
        }

        for (int edge = 0; edge < count; edge++)
        {
            if (FaultOf(edge) is Phrase fault)
            {
                throw Refusal.Of($"edge {edge + 1:N0} of {count:N0} has {fault}");
            }
        }
    }

    private Phrase? FaultOf(int edge)
    {
        if ((uint)Sources.Span[edge] >= VertexCount || (uint)Targets.Span[edge] >= VertexCount)
        {
            return $"an end that is not one of the {Words.Vertices(VertexCount)}";
        }

        double time = Times.Span[edge], weight = Weights.IsEmpty ? 1 : Weights.Span[edge];
        if (!(TimesAreDates ? Core.Times.CanBeDate(time) : Math.Abs(time) <= Core.Times.Largest))
        {
            return $"the time {time}, which is missing or out of range";
        }

        return weight is >= 0 and < double.PositiveInfinity
            ? null
            : (Phrase)$"the weight {weight}; weights must be finite, and 0 or more";
    }
}
