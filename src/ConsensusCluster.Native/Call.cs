using System.Text;
using ConsensusCluster.Core;
using ConsensusCluster.Report;

namespace ConsensusCluster.Native;

/// <summary>Does what a request asks, and gives the fields of the answer.</summary>
internal sealed class Call(
    Request request, Language language, IProgress<PipelineEvent> progress, CancellationToken cancellation)
{
    private readonly UserOptions options = new(request.Options ?? [], language);

    public FieldList Answer() => request.Call switch
    {
        "find" => Analyse("run", OptionReader.ForFind(
            options, hasGraph: request is not { Graph: null, Points: null }, request.Partitions is [_, ..])),
        "scan" => Analyse("scan", OptionReader.ForScan(options)),
        "track" => Track(),
        "search" => Search(),
        "neighbours" => FindNeighbours(),
        "report" => Draw((outcome, context) => Encoding.UTF8.GetString(HtmlReport.Render(outcome, context))),
        "picture" => Draw(HtmlReport.MainPicture),
        _ => throw new NotSupportedException($"The library has no call '{request.Call}'."),
    };

    private FieldList Analyse(string command, JobOptions job)
    {
        var reader = new InputReader(request, options, language, job.Scan is not null || job.Run.Runs is not []);
        bool keepPartitions = options.Flag("keep_partitions");
        options.RefuseOthers(Setting.Command(command));
        job.Check();
        JobInputs inputs = reader.Read(new Parallelism(job.Threads, cancellation));
        ConsensusOutcome outcome = Analysis.Run(inputs, job, null, progress, cancellation);
        return [.. Answers.Details(outcome, keepPartitions), .. Describe(outcome, outcome.Table, reader.Names)];
    }

    private FieldList Track()
    {
        TrackOptions job = OptionReader.ForTrack(options);
        var reader = new TimelineReader(request, options, language);
        options.RefuseOthers(Setting.Command("track"));
        job.Check();
        Timeline timeline = reader.Read(new Parallelism(job.Threads, cancellation));
        var outcome = TrackOutcome.Of(
            timeline, job with { Truth = reader.ReadTruth() }, null, progress, cancellation, reader.Findings);
        return
        [
            ("events", outcome.EventTable),
            ("core", Answers.Renumber(outcome.CoreTable, reader.CallersVertices)),
            ("starts", new ReadOnlyMemory<double>(timeline.Starts)),
            ("starts_are_dates", timeline.TimesAreDates),
            .. Describe(outcome, Answers.Renumber(outcome.Table, reader.CallersVertices), reader.Names),
        ];
    }

    /// <summary>The labels alone, for pamcon's call. Confidence and the bound can take as long as the search.</summary>
    private FieldList Search()
    {
        var search = new ConsensusOptions
        {
            Threads = OptionReader.Threads(options),
            MaxRounds = options.Count("max_rounds"),
        };
        JobInputs inputs = new InputReader(request, options, language, makesRuns: false)
            .Read(new Parallelism(search.Threads, cancellation));
        var ensemble = new Ensemble(inputs.Partitions.Select(input => input.Partition), search.Threads);
        ConsensusResult result =
            Consensus.Find((Graph?)inputs.Graph, ensemble, search, new RoundRelay(progress), cancellation);
        return
        [
            ("labels", new ReadOnlyMemory<int>(result.Partition.Labels.ToArray())),
            ("converged", result.Converged),
            ("findings", inputs.Findings),
        ];
    }

    private FieldList FindNeighbours()
    {
        JobOptions job = OptionReader.Shared(options);
        var reader = new InputReader(request, options, language, makesRuns: false);
        job.Check();
        var parallelism = new Parallelism(job.Threads, cancellation);
        JobInputs inputs = reader.Read(parallelism);
        PointSet points = inputs.Points!;
        NeighbourResult found = NeighbourSearch.Run(
            points,
            job.Neighbours with { Threads = job.Threads, Seed = OptionReader.Seed(options) },
            done => progress.Report(new NeighboursSearched(done, points.Count)),
            cancellation);
        Finding[] findings = [.. inputs.Findings, .. PointFindings.Of(points, parallelism), .. found.Findings];
        return
        [
            ("neighbours", new ReadOnlyMemory<int>(found.AllNeighbours)),
            ("distances", new ReadOnlyMemory<float>(found.AllDistances)),
            ("graph", Answers.Rows(found.ToGraph(job.Threads, cancellation).BothDirections(parallelism))),
            ("recall", found.Recall),
            ("findings", findings),
        ];
    }

    private FieldList Draw(Func<Outcome, ReportContext, string> render)
    {
        (Outcome outcome, ReportContext context) = KeptOutcomes.Find(request.Ticket);
        return [("text", render(outcome, context with { DataName = request.Title }))];
    }

    // Last, since a ticket that never reaches the caller would never be forgotten.
    private FieldList Describe(Outcome outcome, ResultTable table, VertexNames names)
    {
        FieldList fields =
        [
            ("headline", outcome.Headline),
            ("findings", outcome.Findings),
            ("summary", outcome.Summary()),
            ("table", table),
        ];
        var context = new ReportContext(null, vertex => names[vertex]) { Spelling = language.Spell };
        fields.AddIfKnown("ticket", request.Keep ? KeptOutcomes.Keep(outcome, context) : null);
        return fields;
    }

    private sealed class RoundRelay(IProgress<PipelineEvent> progress) : IProgress<RoundReport>
    {
        public void Report(RoundReport value) => progress.Report(new RoundFinished(value, null));
    }
}
