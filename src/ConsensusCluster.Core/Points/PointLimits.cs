namespace ConsensusCluster.Core;

/// <summary>How many points and features there may be.</summary>
internal static class PointLimits
{
    /// <summary>Their default neighbours still fit one array.</summary>
    public const int MostPoints = 100_000_000;

    /// <summary>Room for learnt embeddings. More are raw genes or pixels, whose distances are mostly noise.</summary>
    public const int MostFeatures = 4096;

    /// <summary>Points times features: they lie in one array.</summary>
    public const int MostValues = 2_000_000_000;

    /// <summary>Why so many points cannot be taken, or null. A reader asks before it reads the values.</summary>
    public static Phrase? Objection(long points, long features)
    {
        if (features > MostFeatures)
        {
            const string Remedy = "give their first 30 to 50 principal components instead";
            return (Phrase)$"{features:N0} features are more than the limit of {MostFeatures:N0}; {Remedy}";
        }

        long most = Math.Min(MostPoints, MostValues / Math.Max(1, features));
        if (points > most)
        {
            string size = Words.Count(features, "feature");
            return (Phrase)$"{points:N0} points are more than the limit of {most:N0} for {size}; give a part of them";
        }

        return null;
    }

    /// <summary>Throws the <see cref="Objection"/>, if there is one.</summary>
    public static void Check(long points, long features)
    {
        if (Objection(points, features) is { } objection)
        {
            throw Refusal.Of(objection);
        }
    }
}
