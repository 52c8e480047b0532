using System.Globalization;
using System.Runtime.CompilerServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A list-mode FCS file, 2.0 to 3.1. It gives intensities: linear, and compensated if asked.</summary>
internal sealed class FcsFile : PointFile
{
    /// <summary>Imaging cytometers write some hundreds.</summary>
    private const int MostChannels = 10_000;

    private const int BlockValues = 1 << 16;

    public FcsFile(PointBytes bytes, bool compensate)
        : base(bytes.Name)
    {
        using Stream stream = bytes.Open();
        var segments = new FcsSegments(bytes, stream);
        (Keywords, Compensates) = (segments.Keywords, compensate);
        if (Keywords["$MODE"] is not (null or "L" or "l"))
        {
            throw new InputException(Name, "it holds histograms and no events; export it in list mode");
        }

        int count = Keywords.Whole("$PAR") is > 0 and <= MostChannels and long stated
            ? (int)stated : throw Keywords.Faulty("$PAR");
        Channels = [.. Enumerable.Range(1, count).Select(number => new FcsChannel(Keywords, number, Name))];
        Events = new FcsEvents(bytes, segments, Channels, Findings);
        Panel = new Panel(Channels, Keywords["$CYT"] ?? "");
        Columns = Panel.Columns;
        if (Keywords.Whole("$NEXTDATA") > 0)
        {
            Findings.Add(Finding.Note("fcs_data_sets", "it holds several data sets, of which the first was read"));
        }
    }

    public FcsKeywords Keywords { get; }

    public FcsChannel[] Channels { get; }

    public FcsEvents Events { get; }

    public Panel Panel { get; }

    public bool Compensates { get; set; }

    public override bool HasChannels => true;

    public override long CountRows() => Events.Count;

    /// <summary>The largest intensity on some channels among the first events.</summary>
    public double Brightest(int[] channels)
    {
        double[] stored = new double[Math.Min(Events.Count, 1 + (BlockValues / Channels.Length)) * Channels.Length];
        Events.Read(0, stored);
        double brightest = 0;
        for (int start = 0; start < stored.Length; start += Channels.Length)
        {
            foreach (int channel in channels)
            {
                brightest = double.MaxNumber(brightest, Channels[channel].Intensity(stored[start + channel]));
            }
        }

        return brightest;
    }

    public override int Read(PointTarget target, Parallelism parallelism)
    {
        Spillover? spillover = ReadSpillover();
        (int Channel, double Weight)[][] terms =
            Array.ConvertAll(target.Features, channel => spillover?.Terms(channel) ?? [(channel, 1)]);
        int[] needed = [.. terms.SelectMany(sum => sum, (_, term) => term.Channel).Distinct()];
        ReportAmplifiers(needed);
        int events = (int)Events.Count, blockEvents = 1 + (BlockValues / Channels.Length);
        parallelism.For(
            Parallelism.SliceCount(events, blockEvents),
            () => new double[Math.Min(events, blockEvents) * Channels.Length],
            (block, buffer) =>
            {
                int first = block * blockEvents;
                Span<double> stored = buffer.AsSpan(0, Math.Min(blockEvents, events - first) * Channels.Length);
                Events.Read(first, stored);
                ReadLabels(stored, first, target);
                Convert(stored, needed, terms, target.Values.Span[(first * terms.Length)..]);
            });
        return events;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convert(Span<double> stored, int[] needed, (int Channel, double Weight)[][] terms, Span<float> values)
    {
        for (int start = 0, at = 0; start < stored.Length; start += Channels.Length)
        {
            Span<double> cell = stored.Slice(start, Channels.Length);
            foreach (int channel in needed)
            {
                cell[channel] = Channels[channel].Intensity(cell[channel]);
            }

            foreach ((int Channel, double Weight)[] feature in terms)
            {
                double sum = 0;
                foreach ((int channel, double weight) in feature)
                {
                    sum += weight * cell[channel];
                }

                values[at++] = (float)sum;
            }
        }
    }

    private void ReadLabels(ReadOnlySpan<double> stored, int first, PointTarget target)
    {
        foreach (TextTarget text in target.Texts)
        {
            lock (target)
            {
                for (int at = text.Column, row = first; at < stored.Length; at += Channels.Length)
                {
                    text.Set(row++, stored[at].ToString(CultureInfo.InvariantCulture));
                }
            }
        }
    }

    private Spillover? ReadSpillover()
    {
        if (Spillover.IsIn(Keywords) && Compensates)
        {
            return Spillover.Read(Keywords, Channels, Name, Findings);
        }

        if (!Panel.IsMass)
        {
            string why = Spillover.IsIn(Keywords)
                ? "its spillover matrix was left aside"
                : "it has no spillover matrix";
            Findings.Add(Finding.Note("not_compensated", $"applied no compensation: {why}"));
        }

        return null;
    }

    private void ReportAmplifiers(int[] used)
    {
        Report(channel => channel.IsLogarithmic, "undid the log amplifier of");
        Report(channel => channel.HasStaleAmplifier, "floats are linear, so ignored the log amplifier of");
        Report(channel => channel.HasGain, "divided by the gain of");

        void Report(Func<FcsChannel, bool> test, string done)
        {
            string[] names = [.. used.Order().Select(at => Channels[at]).Where(test).Select(channel => channel.Name)];
            if (names.Length > 0)
            {
                Findings.Add(Finding.Note("fcs_amplifiers", $"{done} {Words.Examples(names, 6)}"));
            }
        }
    }
}
