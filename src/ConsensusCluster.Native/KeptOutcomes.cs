using System.Collections.Concurrent;
using ConsensusCluster.Core;
using ConsensusCluster.Report;

namespace ConsensusCluster.Native;

/// <summary>
/// Outcomes that a report may yet be asked of. Drawing one can take longer than a small job, so none is drawn ahead. A
/// ticket is random, so that one from another process finds nothing.
/// </summary>
internal static class KeptOutcomes
{
    private static readonly ConcurrentDictionary<string, (Outcome, ReportContext)> Kept = [];

    public static string Keep(Outcome outcome, ReportContext context)
    {
        string ticket = Guid.NewGuid().ToString("N");
        Kept[ticket] = (outcome, context);
        return ticket;
    }

    public static (Outcome Outcome, ReportContext Context) Find(string? ticket) =>
        Kept.TryGetValue(ticket ?? "", out (Outcome, ReportContext) kept)
            ? kept
            : throw Refusal.Of("only the process that made a result can draw it, and a saved copy cannot; "
                + "make the call again, which gives the same result");

    /// <summary>Returns how many rows its table had.</summary>
    public static int Forget(string ticket) =>
        Kept.TryRemove(ticket, out (Outcome Outcome, ReportContext) kept) ? kept.Outcome.Table.RowCount : 0;
}
