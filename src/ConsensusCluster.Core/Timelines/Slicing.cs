namespace ConsensusCluster.Core;

/// <summary>Cuts timed edges into the slices of a <see cref="Timeline"/>.</summary>
internal static class Slicing
{
    // Two years of days pass, whatever they hold. More slices must have edges enough to show clusters: this many, or
    // in a very small network one for every two vertices.
    private const int ManySlices = 1000;
    private const int FewEdges = 30;

    // Weights have no unit. Outside these powers of 2 they are scaled, so that their sums fit in a float.
    private const int LargestExponent = 60;

    public static Timeline Cut(TimedEdges edges, string? slice)
    {
        SliceWidth? width = slice is null ? null : SliceWidth.Parse(slice);
        edges.Check();
        double[] times = edges.Times.ToArray();
        int[] order = Sequence.UpTo(times.Length);
        Array.Sort(times, order);
        if (width is { HasUnit: true } && !Array.TrueForAll(times, Times.CanBeDate))
        {
            throw NotSeconds(slice, times);
        }

        List<(double Start, Range Rows)> stretches = Stretches(times, width);
        if (stretches.Count == 1 && width is { HasUnit: true } && !edges.TimesAreDates && times[0] < times[^1])
        {
            throw NotSeconds(slice, times);
        }

        RefuseTinySlices(stretches, times, edges);
        string[] names = Times.Spell([.. stretches.Select(stretch => stretch.Start)], edges.TimesAreDates);
        double scale = WeightScale(edges.Weights.Span);
        return new Timeline(edges.VertexCount, stretches.Zip(names, (stretch, name) =>
            (Gather(edges, order.AsSpan(stretch.Rows), scale), name, stretch.Start)))
        {
            Width = width,
            TimesAreDates = edges.TimesAreDates,
            Findings = [.. Notice(edges, stretches.Count)],
        };
    }

    private static List<(double Start, Range Rows)> Stretches(double[] times, SliceWidth? width)
    {
        List<(double, Range)> stretches = [];
        for (int first = 0, end = 0; first < times.Length; first = end)
        {
            (double start, double next) = width?.Around(times[first]) ?? (times[first], times[first]);
            while (end < times.Length && (times[end] < next || times[end] == times[first]))
            {
                end++;
            }

            // Adding 0 turns -0 into 0.
            stretches.Add((start + 0.0, first..end));
        }

        return stretches;
    }

    private static void RefuseTinySlices(List<(double Start, Range Rows)> stretches, double[] times, TimedEdges edges)
    {
        if (stretches.Count < ManySlices)
        {
            return;
        }

        int usual = stretches.Select(stretch => stretch.Rows.End.Value - stretch.Rows.Start.Value)
            .Order().ElementAt(stretches.Count / 2);
        if (usual < Math.Min(FewEdges, edges.VertexCount / 2))
        {
            string[] ends = Times.Spell([times[0], times[^1]], edges.TimesAreDates);
            Phrase cause = $"the times from {ends[0]} to {ends[1]} make {stretches.Count:N0} tiny slices";
            Setting wider = Setting.Option("slice", WidthFor(times[^1] - times[0], edges.TimesAreDates));
            throw Refusal.Of($"{cause}, of about {Words.Count(usual, "edge")} each; make them wider, as with {wider}");
        }
    }

    // A round width that gives some dozens of slices.
    private static string WidthFor(double span, bool areDates)
    {
        const int MostSlices = 200;
        (string Name, double Seconds)[] units =
            [("1s", 1), ("1min", 60), ("1h", 3600), ("1d", 86_400), ("1w", 604_800), ("1mo", 2.63e6)];
        if (areDates)
        {
            return Array.Find(units, unit => span <= MostSlices * unit.Seconds).Name ?? "1y";
        }

        decimal width = 1e-9m;
        while (span > MostSlices * (double)width)
        {
            width *= 10;
        }

        return Times.Spell([(double)width], areDates: false)[0];
    }

    private static ArgumentException NotSeconds(string? slice, double[] times)
    {
        string[] ends = Times.Spell([times[0], times[^1]], areDates: false);
        Phrase cause = $"{Setting.Option("slice", slice)} takes numbers to be seconds, which does not fit times";
        return Refusal.Of($"{cause} from {ends[0]} to {ends[1]}; give the width in their own unit, as a plain number");
    }

    private static double WeightScale(ReadOnlySpan<double> weights)
    {
        double largest = 0;
        foreach (double weight in weights)
        {
            largest = Math.Max(largest, weight);
        }

        int exponent = double.IsNormal(largest) ? Math.ILogB(largest) : 0;
        return Math.Abs(exponent) > LargestExponent ? Math.ScaleB(1, -exponent) : 1;
    }

    private static TimeSlice Gather(TimedEdges edges, ReadOnlySpan<int> rows, double scale)
    {
        ReadOnlySpan<int> sources = edges.Sources.Span, targets = edges.Targets.Span;
        ReadOnlySpan<double> given = edges.Weights.Span;
        (ulong[] pairs, double[] weights, int count) = (new ulong[rows.Length], new double[rows.Length], 0);
        foreach (int row in rows)
        {
            if (sources[row] != targets[row])
            {
                pairs[count] = TimeSlice.Pair(sources[row], targets[row]);
                weights[count++] = given.IsEmpty ? 1 : given[row] * scale;
            }
        }

        return TimeSlice.Of(pairs.AsSpan(0, count), weights.AsSpan(0, count));
    }

    private static IEnumerable<Finding> Notice(TimedEdges edges, int slices)
    {
        int loops = 0;
        for (int row = 0; row < edges.Times.Length; row++)
        {
            loops += edges.Sources.Span[row] == edges.Targets.Span[row] ? 1 : 0;
        }

        if (loops > 0)
        {
            yield return Finding.Note("self_loops", $"dropped {Words.Count(loops, "self-loop")}");
        }

        if (slices == 1)
        {
            Phrase remedy = $"check {Setting.Option("time")} and {Setting.Option("slice")}";
            yield return Finding.Warning("one_slice", $"all edges fall in one slice, so nothing can change; {remedy}");
        }
    }
}
