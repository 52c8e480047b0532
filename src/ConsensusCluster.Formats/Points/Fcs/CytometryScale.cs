using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Puts a cytometer's intensities on a scale on which distances mean something, alike for all samples.
/// </summary>
internal sealed class CytometryScale
{
    /// <summary>The usual cofactors. That of flow is for a range of 18 bits, and goes with the range.</summary>
    private const double MassCofactor = 5, FlowCofactor = 150, FlowRange = 1 << 18;

    /// <summary>Arcsinh, logicle and logarithms of any instrument's range stay below this.</summary>
    private const double LargestTransformed = 16;

    /// <summary>Events in which to measure the noise around zero.</summary>
    private const int NoiseSample = 50_000;

    /// <summary>With a smaller share of negative values, a channel has no population around zero.</summary>
    private const double LeastNegativeShare = 0.02;

    /// <summary>The median of the absolute value of a normal variable, in standard deviations.</summary>
    private const double MedianDeviation = 0.6745;

    private readonly FcsFile first;
    private readonly FeatureChoice choice;
    private readonly int[] channels;
    private readonly bool[] isScatter;
    private readonly bool isTransformed;

    /// <summary>
    /// Looks at the first events. It keeps files from being compensated that are transformed already.
    /// </summary>
    public CytometryScale(FcsFile[] files, FeatureChoice choice)
    {
        (first, this.choice, channels) = (files[0], choice, choice.ColumnsOf(0));
        isScatter = Array.ConvertAll(channels, channel => first.Columns[channel].Kind == Panel.Scatter);
        if (Array.Find(files, file => file.Panel.IsMass != first.Panel.IsMass) is { } odd)
        {
            throw new InputException(odd.Name, $"it comes from another kind of cytometer than {first.Name}");
        }

        isTransformed = isScatter.Contains(false) && files.Index().All(file =>
        {
            int[] markers = [.. choice.ColumnsOf(file.Index).Where((_, feature) => !isScatter[feature])];
            return markers.All(marker => file.Item.Channels[marker].IsFloat)
                && file.Item.Brightest(markers) < LargestTransformed;
        });
        foreach (FcsFile file in files)
        {
            file.Compensates &= !isTransformed;
        }
    }

    /// <summary>Transforms the study's values in place, and says how.</summary>
    /// <param name="values">The intensities.</param>
    /// <param name="given">The user's cofactor, or 0 for no transform.</param>
    /// <param name="parallelism">The threads.</param>
    public List<Finding> Apply(Memory<float> values, double? given, Parallelism parallelism)
    {
        if (given == 0)
        {
            return [];
        }

        List<Finding> findings = ScaleScatter(values.Span);
        if (given is null && isTransformed)
        {
            Phrase cause = $"no marker passes {LargestTransformed}, so the values were taken as transformed already";
            Phrase remedy = $"if they are raw, give {Setting.Option("arcsinh")}";
            return [Finding.Note("not_transformed", $"{cause}; {remedy}"), .. findings];
        }

        double[] usual = [.. channels.Select((channel, at) => isScatter[at] ? 0 : given ?? Usual(channel))];
        double[] cofactors = given is null && !first.Panel.IsMass ? Widen(usual, values.Span) : usual;
        PointTransforms.Arcsinh(values, cofactors, parallelism);
        return isScatter.Contains(false) ? [Describe(usual, cofactors, given is not null), .. findings] : findings;
    }

    private static double TwoDigits(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>
    /// Normal noise around zero gets two peaks from arcsinh exactly if its deviation passes the cofactor. Compensation
    /// spreads some channels that far, and the false valley would part one population, so their cofactor is raised.
    /// </summary>
    private static double[] Widen(double[] usual, ReadOnlySpan<float> values)
    {
        int events = values.Length / usual.Length, sampled = Math.Min(events, NoiseSample);
        double[] cofactors = [.. usual];
        var depths = new List<float>();
        for (int feature = 0; feature < usual.Length; feature++)
        {
            depths.Clear();
            for (long at = 0; at < sampled; at++)
            {
                if (values[((int)(at * events / sampled) * usual.Length) + feature] is < 0 and float value)
                {
                    depths.Add(-value);
                }
            }

            if (usual[feature] > 0 && depths.Count > LeastNegativeShare * sampled)
            {
                depths.Sort();
                cofactors[feature] = Math.Max(usual[feature], TwoDigits(depths[depths.Count / 2] / MedianDeviation));
            }
        }

        return cofactors;
    }

    private double Usual(int channel) =>
        first.Panel.IsMass ? MassCofactor : TwoDigits(FlowCofactor * Range(channel) / FlowRange);

    /// <summary>
    /// Programs that rewrite floats set each range to its channel's largest value, so the widest counts.
    /// </summary>
    private double Range(int channel)
    {
        IEnumerable<int> alike = first.Channels[channel].IsFloat
            ? Enumerable.Range(0, first.Channels.Length).Where(other => IsLight(first.Columns[other]))
            : [];
        return alike.Append(channel).Max(other => first.Channels[other].Top) is > 0 and < float.MaxValue and var top
            ? top : FlowRange;

        static bool IsLight(PointColumn column) => column.Role == ColumnRole.Feature || column.Kind == Panel.Scatter;
    }

    /// <summary>Scatter is linear in what it measures. Its range is made as long as that of a marker.</summary>
    private List<Finding> ScaleScatter(Span<float> values)
    {
        double length = PortableMath.Asinh(FlowRange / FlowCofactor);
        int[] features = [.. Enumerable.Range(0, channels.Length).Where(feature => isScatter[feature])];
        foreach (int feature in features)
        {
            double factor = length / Range(channels[feature]);
            for (int at = feature; at < values.Length; at += channels.Length)
            {
                values[at] = (float)(values[at] * factor);
            }
        }

        string names = Words.Examples(features.Select(feature => choice.Names[feature]), 6);
        return features.Length == 0
            ? []
            : [Finding.Note("scatter_scaled", $"{names} stayed linear, with the full range scaled to {length:F1}")];
    }

    private Finding Describe(double[] usual, double[] cofactors, bool wasGiven)
    {
        double commonest = usual.Where(cofactor => cofactor > 0).CountBy(cofactor => cofactor).MaxBy(c => c.Value).Key;
        Phrase done = $"each marker became arcsinh(x / {commonest})";
        if (wasGiven)
        {
            return Finding.Note("transformed", done);
        }

        string[] others = [.. Enumerable.Range(0, usual.Length)
            .Where(feature => cofactors[feature] > 0 && cofactors[feature] != commonest)
            .Select(feature => FormattableString.Invariant($"{choice.Names[feature]} {cofactors[feature]}"))];
        string kind = first.Panel.IsMass ? "mass cytometry" : "flow cytometry of this range";
        string but = others.Length == 0
            ? "" : $"; other cofactors suit the noise or range of {string.Join(", ", others)}";
        return Finding.Note(
            "transformed", $"{done}, as is usual in {kind}{but}; {Setting.Option("arcsinh")} sets one for all");
    }
}
