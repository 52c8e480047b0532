using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>
/// How long a slice lasts: a number, or one with a unit of time. Slices begin at multiples of it, and weeks, months and
/// years as in the calendar, so that more rows never move the bounds.
/// </summary>
internal sealed record SliceWidth
{
    private const int Day = 86_400;

    // 1 January 1970 was a Thursday.
    private const int FirstMonday = 4 * Day;

    // Decimals hold widths such as 0.1 exactly. Within these limits, a time over a width still fits in one.
    private const decimal Narrowest = 1e-9m, Widest = 1e18m;

    private readonly decimal length, origin;
    private readonly int months;

    private SliceWidth(decimal length, decimal origin = 0, int months = 0) =>
        (this.length, this.origin, this.months) = (length, origin, months);

    /// <summary>Whether it takes times to be seconds since 1970.</summary>
    public bool HasUnit { get; private init; }

    public static SliceWidth Parse(string text)
    {
        string words = text.Trim(), digits = words.TrimEnd([.. words.Where(char.IsAsciiLetter)]);
        string unit = words[digits.Length..].ToLowerInvariant();
        if (unit == "m")
        {
            throw Refusal.Of($"{Setting.Option("slice", text)} is ambiguous: write {digits}min or {digits}mo");
        }

        bool isNumber = decimal.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal count);
        if (isNumber && count is >= Narrowest and <= Widest && Of(count, unit) is SliceWidth width)
        {
            return width with { HasUnit = unit.Length > 0 };
        }

        const string Remedy = "give a number above 0, or one such as 30s, 15min, 4h, 1d, 1w, 3mo or 1y";
        throw Refusal.Of($"{Setting.Option("slice", text)} is not a width: {Remedy}");
    }

    /// <summary>The slice that holds a time: its first moment, and that of the next.</summary>
    public (double Start, double End) Around(double time)
    {
        if (months > 0)
        {
            DateTime date = Times.ToDate(time);
            int first = ((12 * date.Year) + date.Month - 1) / months * months;
            return (StartOfMonth(first), StartOfMonth(first + months));
        }

        decimal start = origin + (decimal.Floor(((decimal)time - origin) / length) * length);

        // The cast keeps only 15 digits of the time.
        start -= (double)start > time ? length : 0;
        start += (double)(start + length) <= time ? length : 0;
        return ((double)start, (double)(start + length));
    }

    private static SliceWidth? Of(decimal count, string unit)
    {
        bool isCalendar = decimal.IsInteger(count) && count <= DateTime.MaxValue.Year;
        return unit switch
        {
            "" or "s" or "sec" or "second" or "seconds" => new(count),
            "min" or "minute" or "minutes" => new(60 * count),
            "h" or "hour" or "hours" => new(3600 * count),
            "d" or "day" or "days" => new(Day * count),
            "w" or "week" or "weeks" => new(7 * Day * count, FirstMonday),
            "mo" or "month" or "months" when isCalendar => new(0, months: (int)count),
            "y" or "year" or "years" when isCalendar => new(0, months: 12 * (int)count),
            _ => null,
        };
    }

    // Months are counted from the year 0, so that decades begin in round years.
    private static double StartOfMonth(int month) => month / 12 > DateTime.MaxValue.Year
        ? double.PositiveInfinity
        : Times.ToSeconds(month < 12 ? DateTime.MinValue : new DateTime(month / 12, (month % 12) + 1, 1));
}
