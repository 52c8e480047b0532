using System.Globalization;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Finds the keywords and the events of an FCS file. Offsets name a segment's first and last byte.</summary>
internal sealed class FcsSegments
{
    private const int HeaderBytes = 58, OffsetDigits = 8, FirstOffset = 10;

    /// <summary>The largest real TEXT segments, with their sorting layouts, are under a megabyte.</summary>
    private const int MostTextBytes = 16 << 20;

    private readonly string file;
    private readonly long fileBytes;
    private readonly Extent text, dataByHeader;

    public FcsSegments(PointBytes bytes, Stream stream)
    {
        (file, fileBytes, Keywords) = (bytes.Name, stream.Length, new FcsKeywords(bytes.Name));
        byte[] header = new byte[HeaderBytes];
        bytes.Read(stream, 0, header);
        if (header[3] is not ((byte)'2' or (byte)'3'))
        {
            throw new InputException(file, $"it is {Wording.Quote(header.AsSpan(0, 6))}; export it as FCS 3.1");
        }

        text = new Extent(Offset(header, 0), Offset(header, 1));
        dataByHeader = new Extent(Offset(header, 2), Offset(header, 3));
        Keywords.Add(IsText(text) ? Read(text) : throw new InputException(file, text.Last >= fileBytes
            ? "the FCS file is cut short within its keywords"
            : "the FCS file is damaged: its HEADER does not say where the keywords are"));

        // It holds only optional keywords, and some programs put other things there.
        var supplement = new Extent(Keywords.Whole("$BEGINSTEXT") ?? 0, Keywords.Whole("$ENDSTEXT") ?? 0);
        if (IsText(supplement))
        {
            Keywords.Add(Read(supplement));
        }

        byte[] Read(Extent extent)
        {
            byte[] segment = new byte[extent.Length];
            bytes.Read(stream, extent.First, segment);
            return segment;
        }
    }

    public FcsKeywords Keywords { get; }

    private Extent DataByText => new(Keywords.Whole("$BEGINDATA") ?? 0, Keywords.Whole("$ENDDATA") ?? 0);

    /// <summary>
    /// Where the DATA segment may be. Past 100 MB the HEADER has zeros, and FCS 2.0 has no keywords for it.
    /// </summary>
    private Extent[] Claims => [.. ((Extent[])[DataByText, dataByHeader]).Where(claim => claim.Last > 0).Distinct()];

    /// <summary>The DATA segment of events whose size varies.</summary>
    public Extent FindText() => Claims is [Extent only] && IsData(only) && only.Last < fileBytes
        ? only : throw new InputException(file, "the FCS file is damaged or cut short: its events cannot be found");

    /// <summary>
    /// The first byte and the number of the events. Of the HEADER's and the keywords' offsets, those count that
    /// come closest to the size of <c>$TOT</c> events.
    /// </summary>
    public (long First, long Events) FindEvents(int eventBytes, List<Finding> findings)
    {
        long? stated = Keywords.Whole("$TOT");
        if (stated == 0 && Claims.All(claim => claim.Length < eventBytes || claim.Length == 1))
        {
            return (0, 0);
        }

        Extent[] claims =
            [.. Claims.Where(IsData).OrderBy(claim => Math.Abs(claim.Length - (Events(claim) * eventBytes)))];
        Extent data = claims.Length > 0
            ? claims[0]
            : throw new InputException(file, "the FCS file is damaged: it does not say where its events are");
        long events = Events(data), spare = data.Length - (events * eventBytes);
        if (data.First + (events * eventBytes) > fileBytes)
        {
            long held = Math.Max(0, fileBytes - data.First) / eventBytes;
            Phrase cause = $"the FCS file is cut short: it holds {held:N0} of its {events:N0} events; copy it again";
            throw new InputException(file, cause.ToString());
        }

        // Many programs miscount the last byte. More than that means that the events are not as the keywords say.
        bool isAmbiguous = claims.Length > 1 && claims[1].Length == data.Length;
        if (spare < -1 || spare >= Math.Max(2, eventBytes) || isAmbiguous)
        {
            Phrase sizes =
                $"{events:N0} events of {eventBytes} bytes do not match its offsets ({string.Join(" and ", claims)})";
            throw new InputException(file, $"the FCS file is damaged: {sizes}; export it again");
        }

        if (Claims.Length > 1)
        {
            Phrase taken = $"took {data}, which fit its {Words.Count(events, "event")}";
            findings.Add(
                Finding.Note("fcs_offsets", $"its HEADER and TEXT give different offsets for the data; {taken}"));
        }
        else if (spare != 0)
        {
            Phrase off = $"the last offset of its data is off by {Words.Count(Math.Abs(spare), "byte")}";
            findings.Add(Finding.Note("fcs_offsets", $"{off}; read the {Words.Count(events, "event")} that it counts"));
        }

        return (data.First, events);

        long Events(Extent claim) => stated ?? (claim.Length / eventBytes);
    }

    private bool IsText(Extent extent) =>
        extent.First >= HeaderBytes && extent.Length is > 1 and <= MostTextBytes && extent.Last < fileBytes;

    // The keywords' last offset may be one too large as well.
    private bool IsData(Extent extent) =>
        extent.First >= HeaderBytes && extent.Length > 0 && (extent.First >= text.Last || extent.Last <= text.First);

    private long Offset(byte[] header, int index)
    {
        ReadOnlySpan<byte> digits = header.AsSpan(FirstOffset + (index * OffsetDigits), OffsetDigits).Trim((byte)' ');
        return long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out long offset) || digits.IsEmpty
            ? offset : throw new InputException(file, "the FCS file is damaged: an offset in its HEADER is no number");
    }

    internal readonly record struct Extent(long First, long Last)
    {
        public long Length => Last - First + 1;

        public override string ToString() => FormattableString.Invariant($"bytes {First} to {Last}");
    }
}
