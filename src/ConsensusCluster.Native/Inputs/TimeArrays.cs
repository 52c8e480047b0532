using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>A time for each row, in the caller's memory.</summary>
/// <param name="Values">The times as float64, or int32 positions in <paramref name="Levels"/>.</param>
/// <param name="Levels">Numbers or ISO dates as text, or the names of slices.</param>
/// <param name="AreDates">Whether the numbers are seconds since 1970.</param>
internal sealed record TimeArrays(ForeignArray Values, string?[]? Levels, bool AreDates)
{
    /// <summary>NaN where a time is missing.</summary>
    public (double[] Times, bool AreDates) Read()
    {
        if (Levels is null)
        {
            return (Values.Span<double>().ToArray(), AreDates);
        }

        (double Time, bool IsDate)?[] parsed = Array.ConvertAll(Levels, Parse);
        bool[] kinds = [.. parsed.Where(time => time is not null).Select(time => time!.Value.IsDate).Distinct()];
        return kinds.Length > 1
            ? throw Refusal.Of("some times are dates and some are numbers; write them all in one way")
            : (OfLevels(level => parsed[level]?.Time ?? double.NaN), kinds is [true]);
    }

    /// <summary>The position of the slice that each row names.</summary>
    public double[] Find(string[] slices) =>
        OfLevels(level => Array.IndexOf(slices, Levels![level]) is >= 0 and int slice ? slice : double.NaN);

    private static (double, bool)? Parse(string? text)
    {
        if (text is null || text.Length == 0)
        {
            return null;
        }

        return Times.TryParse(text, out double time, out bool isDate)
            ? (time, isDate)
            : throw Refusal.Of($"the time '{text}' is no number, and no date such as 2024-03-31");
    }

    private double[] OfLevels(Func<int, double> timeOf)
    {
        double[] ofLevel = [.. Enumerable.Range(0, Levels!.Length).Select(timeOf)];
        return Array.ConvertAll(Values.Span<int>().ToArray(), level => level < 0 ? double.NaN : ofLevel[level]);
    }
}
