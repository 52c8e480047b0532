using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>The keywords of an FCS file's TEXT segments, whose names know no case.</summary>
internal sealed class FcsKeywords(string file)
{
    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A trimmed value; null if the keyword is absent or blank.</summary>
    public string? this[string keyword] => values.GetValueOrDefault(keyword) is [_, ..] value ? value : null;

    public static bool TryParse(string? text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    /// <summary>
    /// Adds a segment, whose first byte is its delimiter. Within a value, two delimiters stand for one. Straight after
    /// a keyword they are an empty value, which the standard forbids and CellQuest writes.
    /// </summary>
    public void Add(ReadOnlySpan<byte> segment)
    {
        byte delimiter = segment[0];
        var value = new List<byte>();
        for (int at = 1; at < segment.Length && segment[at..].IndexOf(delimiter) is >= 0 and int length; at++)
        {
            string keyword = Token.Decode(segment.Slice(at, length)).Trim();
            value.Clear();
            for (at += length + 1; at < segment.Length; at++)
            {
                if (segment[at] == delimiter)
                {
                    if (value.Count == 0 || at + 1 == segment.Length || segment[at + 1] != delimiter)
                    {
                        break;
                    }

                    at++;
                }

                value.Add(segment[at]);
            }

            values.TryAdd(keyword, Token.Decode([.. value]).Trim(' ', '\t', '\r', '\n', '\0'));
        }
    }

    public string Required(string keyword) =>
        this[keyword] ?? throw new InputException(file, $"the FCS file is damaged: it lacks the keyword {keyword}");

    /// <summary>A count or an offset; null if it is absent.</summary>
    public long? Whole(string keyword)
    {
        // Far past any file, and small enough to multiply by an event's size.
        const long Largest = 1L << 44;
        if (this[keyword] is not { } text)
        {
            return null;
        }

        return TryParse(text, out double number) && number is >= 0 and <= Largest && double.IsInteger(number)
            ? (long)number : throw Faulty(keyword);
    }

    /// <summary>A number; null if it is absent.</summary>
    public double? Real(string keyword) => this[keyword] switch
    {
        null => null,
        var text => TryParse(text, out double number) ? number : throw Faulty(keyword),
    };

    public InputException Faulty(string keyword) =>
        new(file, $"the FCS file is damaged: its keyword {keyword} cannot be {Wording.Quote(Required(keyword))}");
}
