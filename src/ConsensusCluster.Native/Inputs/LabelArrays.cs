using System.Globalization;
using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>A label for each vertex, in the caller's memory: a partition, the truth, or an annotation.</summary>
internal sealed record LabelArrays
{
    /// <summary>What int32 has for no value at all. It is R's NA.</summary>
    private const int Null = int.MinValue;

    // With fewer fractions than this, they may be the names of clusters, as in 1.1 and 1.2.
    private const int FewestMeasurements = 10;

    /// <summary>What the caller calls it.</summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// With <see cref="Levels"/>, int32 positions in them from 0, negative for no value. Otherwise the labels, as int32
    /// or float64.
    /// </summary>
    public required ForeignArray Values { get; init; }

    public string?[]? Levels { get; init; }

    /// <summary>The vertex of each value, by name. Without them, the values are in the order of the vertices.</summary>
    public string[]? Ids { get; init; }

    /// <summary>Whether it is a column of a table whose rows have no names, and so might hold those names.</summary>
    public bool MayBeIds { get; init; }

    /// <summary>Whether the values serve as they are, with -1 missing. Most do, and need no copy.</summary>
    public bool AreCodes(bool missingIsLabel) => Levels is null && Values.Holds<int>()
        && !Values.Span<int>().ContainsAnyInRange(Null, missingIsLabel ? -1 : -2);

    /// <summary>The labels as text, of which the missing ones have no code.</summary>
    public Annotation Annotate(bool missingIsLabel)
    {
        (int[] codes, IReadOnlyList<string?> levels) = Levels is null
            ? CodeNumbers()
            : (Values.Span<int>().ToArray(), Levels);
        int[] codeOf = new int[levels.Count];
        List<string> kept = [];
        foreach ((int code, string? level) in levels.Index())
        {
            bool isMissing = level is null || (!missingIsLabel && MissingWords.Include(level));
            codeOf[code] = isMissing ? -1 : kept.Count;
            if (!isMissing)
            {
                kept.Add(level!);
            }
        }

        int withoutValue = missingIsLabel ? kept.Count : -1;
        foreach (ref int code in codes.AsSpan())
        {
            code = code < 0 || codeOf[code] < 0 ? withoutValue : codeOf[code];
        }

        return new Annotation(codes, missingIsLabel ? [.. kept, ""] : kept);
    }

    private (int[] Codes, string[] Levels) CodeNumbers()
    {
        ReadOnlySpan<int> wholes = Values.Holds<int>() ? Values.Span<int>() : [];
        ReadOnlySpan<double> reals = Values.Holds<int>() ? [] : Values.Span<double>();
        int[] codes = new int[Values.Length];
        Dictionary<double, int> codeOf = [];
        for (int row = 0; row < codes.Length; row++)
        {
            double label = reals.IsEmpty ? wholes[row] : reals[row];
            if (double.IsNaN(label) || (reals.IsEmpty && label == Null))
            {
                codes[row] = -1;
                continue;
            }

            ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, label, out bool isKnown);
            codes[row] = code = isKnown ? code : codeOf.Count - 1;
        }

        double[] fractions = [.. codeOf.Keys.Where(label => double.IsFinite(label) && !double.IsInteger(label))];
        if (fractions.Length >= FewestMeasurements && 2L * fractions.Length > codes.Length)
        {
            throw Refusal.Of($"{Name} holds measurements ({Words.Examples(fractions.Select(AsText))}), not the labels "
                + $"of clusters; leave it out or, if they are labels, turn them into text");
        }

        return (codes, [.. codeOf.Keys.Select(AsText)]);

        static string AsText(double label) => label.ToString(CultureInfo.InvariantCulture);
    }
}
