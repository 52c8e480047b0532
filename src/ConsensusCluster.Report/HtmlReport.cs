using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Report;

/// <summary>
/// The page of <c>--report</c>: one file without scripts or links, whose size is bounded whatever the job's.
/// </summary>
internal static class HtmlReport
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
    private const int MostFindings = 100;

    public static byte[] Render(Outcome outcome, ReportContext context)
    {
        IPage page = PageOf(outcome, context);
        string title = Html.Text(context.DataName is null ? page.Subject : $"{page.Subject}: {context.DataName}");
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <title>{title}</title><style>{style.ReadToEnd()}</style></head>
            <body><main><h1>{title}</h1>
            <p>{Html.Text(page.Opening)}</p>
            {string.Concat(Texts(outcome, Severity.Warning, context).Select(Html.Warning))}
            <div class="figures">{string.Concat(page.Figures.Select(f => Html.Figure(f.Value, f.Meaning)))}</div>
            <div class="panels">
            {page.Results()}{Notes(outcome, context)}{Command(context)}
            </div><div class="panels">
            {page.Work()}
            </div></main></body></html>

            """);
    }

    /// <summary>The picture that says most about a result, as an SVG element that needs nothing around it.</summary>
    public static string MainPicture(Outcome outcome, ReportContext context) =>
        PageOf(outcome, context).MainPicture().ToSvg();

    private static IPage PageOf(Outcome outcome, ReportContext context) =>
        outcome is TrackOutcome track
            ? new TrackPage(track, context)
            : new ConsensusPage((ConsensusOutcome)outcome, context);

    private static IEnumerable<string> Texts(Outcome outcome, Severity severity, ReportContext context)
    {
        Finding[] all = [.. outcome.Findings.Where(finding => finding.Severity == severity)];
        IEnumerable<string> texts = all.Take(MostFindings).Select(finding => finding.Spell(context.Spelling));
        return all.Length > MostFindings ? texts.Append($"and {all.Length - MostFindings:N0} more") : texts;
    }

    private static string Notes(Outcome outcome, ReportContext context) =>
        Texts(outcome, Severity.Note, context).ToArray() is [_, ..] notes
            ? Html.Section("Notes", "What was done with the inputs, and what could be done next.", Html.List(notes))
            : "";

    private static string Command(ReportContext context) => context.Command is null ? "" : Html.Section(
        "To run it again",
        $"From the same folder, with version {typeof(HtmlReport).Assembly.GetName().Version!.ToString(3)}.",
        $"<pre>{Html.Text(context.Command)}</pre>");
}
