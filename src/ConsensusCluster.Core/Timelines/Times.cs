using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>Times as text and as numbers. A date is the seconds since 1970 in UTC.</summary>
internal static class Times
{
    /// <summary>Leaves room for nanoseconds since 1970.</summary>
    public const double Largest = 1e19;

    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM-dd HH:mmK", "yyyy-MM", "yyyy-MM-dd HH:mm:ss.FFFFFFF 'UTC'", "yyyy-MM-dd HH:mm:ss.FFFFFFF K",
        "yyyy-MM-dd HH:mm:ss.FFFFFFFzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzz",
    ];

    /// <summary>Reads a number or an ISO date. A date without a zone is taken as it stands.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double time, out bool isDate)
    {
        isDate = !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out time);
        if (!isDate)
        {
            return Math.Abs(time) <= Largest;
        }

        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        isDate = DateTime.TryParseExact(
            ToSevenDecimals(text.Trim()), DateFormats, CultureInfo.InvariantCulture, InUtc, out DateTime date);
        time = ToSeconds(date);
        return isDate;
    }

    public static bool CanBeDate(double time) =>
        time >= ToSeconds(DateTime.MinValue) && time < ToSeconds(DateTime.MaxValue);

    public static double ToSeconds(DateTime date) => (date - DateTime.UnixEpoch).TotalSeconds;

    // A double holds today's seconds only to a microsecond.
    public static DateTime ToDate(double seconds) => DateTime.UnixEpoch
        .AddSeconds(Math.Floor(seconds))
        .AddMicroseconds(Math.Round((seconds - Math.Floor(seconds)) * 1e6));

    /// <summary>The times in one form, with no more detail than any of them needs.</summary>
    public static string[] Spell(double[] times, bool areDates)
    {
        if (!areDates)
        {
            return Array.ConvertAll(times, time => time.ToString(
                double.IsInteger(time) ? "F0" : "R", CultureInfo.InvariantCulture));
        }

        DateTime[] dates = Array.ConvertAll(times, ToDate);
        string format = dates.All(date => date == date.Date) ? DateFormats[0] : "yyyy-MM-dd'T'HH:mm:ss.FFFFFF";
        return Array.ConvertAll(dates, date => date.ToString(format, CultureInfo.InvariantCulture));
    }

    // pandas writes nanoseconds, which is more than .NET reads.
    private static ReadOnlySpan<char> ToSevenDecimals(ReadOnlySpan<char> text)
    {
        const int Kept = 7;
        int first = text.IndexOf('.') + 1, digits = text[first..].IndexOfAnyExceptInRange('0', '9');
        digits = digits < 0 ? text.Length - first : digits;
        return first > 0 && digits > Kept ? string.Concat(text[..(first + Kept)], text[(first + digits)..]) : text;
    }
}
