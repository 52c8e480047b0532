using System.Text.RegularExpressions;

namespace ConsensusCluster.Formats;

/// <summary>
/// What each channel of a cytometer measures, as told from its names. Cells are gated on scatter, DNA and the like,
/// and then clustered on their markers, so only markers are features by default.
/// </summary>
internal sealed partial class Panel
{
    public const string Scatter = "scatter";

    private const string Unstained = "no marker named";

    private static readonly string[] BookkeepingWords =
    [
        "EVENTLENGTH", "CELLLENGTH", "CENTER", "OFFSET", "WIDTH", "RESIDUAL", "AMPLITUDE", "PULSEWIDTH",
        "TRIGGERPULSEWIDTH", "BEADDIST", "BCSEPARATIONDIST", "MAHALANOBISDIST",
    ];

    /// <summary>Time, MACSQuant's counters, and a sorter's record of where each cell went.</summary>
    private static readonly string[] BookkeepingStarts = ["TIME", "HDR", "SORT", "TRAY", "DROP"];

    /// <summary>What users call the isotopes that sort events and samples, and not types of cells.</summary>
    private static readonly string[] QualityWords =
        ["DNA", "BEAD", "EQ", "BARCODE", "CISPLATIN", "VIABILITY", "LIVE", "DEAD", "BCKG", "BACKGROUND", "ENVIRON"];

    private readonly FcsChannel[] channels;

    public Panel(FcsChannel[] channels, string instrument)
    {
        this.channels = channels;
        IsMass = instrument.Contains("CYTOF", StringComparison.OrdinalIgnoreCase)
            || 2 * channels.Count(channel => Isotope().IsMatch(channel.Name)) > channels.Length;
        string[] markers = Array.ConvertAll(channels, MarkerOf);
        (ColumnRole Role, string Kind)[] roles = [.. channels.Select((channel, at) => RoleOf(channel, markers[at]))];
        LeaveOutRepeatedPulses(roles);
        LeaveOutUnstained(roles, markers);

        // With nothing but scatter, that is what there is to cluster.
        bool hasMarkers = Array.Exists(roles, role => role.Role == ColumnRole.Feature);
        string[] names =
            Distinct([.. markers.Select((marker, at) => marker.Length > 0 ? marker : channels[at].Name)], roles);
        Columns = [.. channels.Select((channel, at) =>
        {
            ColumnRole role = !hasMarkers && roles[at].Kind == Scatter ? ColumnRole.Feature : roles[at].Role;
            return new PointColumn(names[at], role, roles[at].Kind) { Aliases = [channel.Name, channel.Stain] };
        })];
    }

    /// <summary>Whether a mass cytometer counted isotopes, and no flow cytometer measured light.</summary>
    public bool IsMass { get; }

    public PointColumn[] Columns { get; }

    // Nd142Di, (Nd142)Dd, CD19-142(Nd142)Dd
    [GeneratedRegex(@"(?:^|\()(?<element>[A-Z][a-z]?|BCKG)(?<mass>\d{2,3})\)?D[id]$")]
    private static partial Regex Isotope();

    // FSC-A, SS Lin, 405nm 405SSC (405/10) LogH, VSSC1-A
    [GeneratedRegex(@"(?<![A-Za-z])([VB]?SSC|FSC|^FS|^SS)(?![A-Za-z])|Scatter", RegexOptions.IgnoreCase)]
    private static partial Regex ScatterName();

    // The area, height or width of one detector's pulse: FL1-A, FL1.H, FL1 Log, FL1 LinA
    [GeneratedRegex(
        @"^(?<detector>.+?)([-_. ](?<part>[AHW]|Area|Height|Width)|[-_. ](Log|Lin|LOG|LIN)(?<part>[AHW])?)$")]
    private static partial Regex Pulse();

    private static string Detector(string name) => Pulse().Match(name) is { Success: true } pulse
        ? pulse.Groups["detector"].Value : name;

    /// <summary>The marker without its isotope; empty if the channel names none.</summary>
    private static string MarkerOf(FcsChannel channel)
    {
        string marker = channel.Stain.Length > 0 ? channel.Stain : channel.Name;
        if (Isotope().Match(channel.Name) is not { Success: true } isotope)
        {
            return marker == channel.Name || !marker.Any(char.IsLetterOrDigit) ? "" : marker;
        }

        (string element, string mass) = (isotope.Groups["element"].Value, isotope.Groups["mass"].Value);
        string[] tags = [mass, mass + element, element + mass, $"{element}{mass}Di", $"{element}{mass}Dd"];
        marker = marker.EndsWith(isotope.Value, StringComparison.Ordinal) ? marker[..^isotope.Length] : marker;
        if (marker.IndexOfAny(['_', '-', ' ']) is > 0 and int first && tags.Contains(marker[..first]))
        {
            return marker[(first + 1)..].Trim();
        }

        int last = marker.LastIndexOfAny(['_', '-', ' ']);
        return tags.Contains(marker[(last + 1)..]) ? marker[..Math.Max(0, last)].Trim() : marker;
    }

    private static bool StartsWithAny(string word, string[] starts) =>
        Array.Exists(starts, start => word.StartsWith(start, StringComparison.Ordinal));

    private (ColumnRole, string) RoleOf(FcsChannel channel, string marker)
    {
        string word = Vocabulary.Plain(channel.Name);
        if (StartsWithAny(word, BookkeepingStarts) || BookkeepingWords.Contains(word)
            || TableColumns.NamesLabels(channel.Name))
        {
            return (ColumnRole.Bookkeeping, "bookkeeping");
        }

        if (TableColumns.NamesEmbedding(channel.Name))
        {
            return (ColumnRole.Optional, "an embedding");
        }

        if (IsMass && IsQualityControl(channel, Vocabulary.Plain(marker)))
        {
            return (ColumnRole.Optional, "DNA, viability, beads or barcodes");
        }

        return ScatterName().IsMatch(channel.Name) ? (ColumnRole.Optional, Scatter) : (ColumnRole.Feature, "");
    }

    // Iridium stains DNA, and palladium barcodes samples.
    private static bool IsQualityControl(FcsChannel channel, string marker) =>
        Isotope().Match(channel.Name).Groups["element"].Value is "Ir" or "Pd" || StartsWithAny(marker, QualityWords);

    /// <summary>A detector counts once: by its log amplifier if it has one, or else by its pulse's area.</summary>
    private void LeaveOutRepeatedPulses((ColumnRole Role, string Kind)[] roles)
    {
        IEnumerable<int> repeats = Enumerable.Range(0, channels.Length)
            .Where(at => roles[at].Role == ColumnRole.Feature && Pulse().IsMatch(channels[at].Name))
            .GroupBy(at => Detector(channels[at].Name))
            .SelectMany(pulses => pulses.OrderBy(at => (!channels[at].IsLogarithmic, Part(at))).Skip(1));
        foreach (int repeat in repeats.ToArray())
        {
            roles[repeat] = (ColumnRole.Optional, "a detector's other measures");
        }

        // Area, height and width happen to be in the order of the alphabet.
        char Part(int at) => Pulse().Match(channels[at].Name).Groups["part"].Value.FirstOrDefault('A');
    }

    /// <summary>Where most channels name a marker, the others were empty and hold only noise and spillover.</summary>
    private void LeaveOutUnstained((ColumnRole Role, string Kind)[] roles, string[] markers)
    {
        int[] features = [.. Enumerable.Range(0, roles.Length).Where(at => roles[at].Role == ColumnRole.Feature)];
        int[] unnamed = Array.FindAll(features, at => markers[at].Length == 0);

        // A mass cytometer records many isotopes that no antibody carries.
        bool areEmpty = IsMass ? unnamed.Length < features.Length : 2 * unnamed.Length < features.Length;
        foreach (int at in areEmpty ? unnamed : [])
        {
            roles[at] = (ColumnRole.Optional, Unstained);
        }
    }

    /// <summary>
    /// A name that several channels share goes to the one feature among them; the others add their detector.
    /// </summary>
    private string[] Distinct(string[] names, (ColumnRole Role, string Kind)[] roles)
    {
        ILookup<string, int> sharing = Enumerable.Range(0, names.Length).ToLookup(at => names[at]);
        var taken = new HashSet<string>();
        return [.. names.Select((name, at) =>
        {
            bool isAlone = sharing[name].All(other => other == at)
                || (roles[at].Role == ColumnRole.Feature
                    && sharing[name].Count(c => roles[c].Role == ColumnRole.Feature) == 1);
            string full = isAlone || name == channels[at].Name ? name : $"{name} ({channels[at].Name})";
            return taken.Add(full) ? full : $"{full} ({at + 1})";
        })];
    }
}
