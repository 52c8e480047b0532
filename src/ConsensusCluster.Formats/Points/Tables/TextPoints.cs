using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// A delimited text with a row a point. One pass counts its lines. In a second, threads parse each line into its own
/// row of the target, and the rows of lines that held no point are then closed up.
/// </summary>
internal sealed class TextPoints : PointFile
{
    private readonly PointBytes bytes;
    private readonly TextLayout layout;
    private readonly CancellationToken cancellation;
    private long lines;

    public TextPoints(PointBytes bytes, PointRequest request, CancellationToken cancellation)
        : base(bytes.Name)
    {
        (this.bytes, this.cancellation) = (bytes, cancellation);
        using ByteSource source = ByteSource.Open(Name, bytes.Open());
        using var input = new TextInput(source, cancellation);
        layout = new TextLayout(input, request.TableHeader);
        Columns = new TableColumns(Name, layout.Names, layout.IsNumeric, layout.Top).Classify(request);
        foreach (SampleRow row in layout.SkippedRows)
        {
            Findings.Add(Finding.Note("skipped_lines", $"skipped line {row.Line} above the points: {row.Quoted}"));
        }
    }

    public override long CountRows()
    {
        ReadRows(input =>
        {
            input.ReadBlocks(threads: 1, () => (_, _) => { });
            lines = input.Line - layout.FirstLine + 1;
        });
        return lines;
    }

    public override int Read(PointTarget target, Parallelism parallelism)
    {
        var parsers = new List<TextRowParser>();
        ReadRows(input =>
        {
            input.ReadBlocks(parallelism.Threads, NewParser, layout.NewFields().WholeRecords);
            if (input.Line - layout.FirstLine + 1 != lines)
            {
                throw TextRowParser.Changed(Name);
            }
        });
        RowGap[] gaps = [.. parsers.SelectMany(parser => parser.Gaps).OrderBy(gap => gap.Row)];
        Report(gaps, target);
        CloseUp(target.Values.Span, target.Features.Length, gaps);
        foreach (TextTarget text in target.Texts)
        {
            CloseUp(text.Codes.Span, 1, gaps);
        }

        return (int)lines - gaps.Length;

        BlockHandler NewParser()
        {
            parsers.Add(new TextRowParser(this, layout, target));
            return parsers[^1].Parse;
        }
    }

    private static void CloseUp<T>(Span<T> rows, int width, RowGap[] gaps)
    {
        for (int gap = 0; gap < gaps.Length; gap++)
        {
            int start = (gaps[gap].Row + 1) * width;
            int end = gap + 1 < gaps.Length ? gaps[gap + 1].Row * width : rows.Length;
            rows[start..end].CopyTo(rows[(start - ((gap + 1) * width))..]);
        }
    }

    private void Report(RowGap[] gaps, PointTarget target)
    {
        // Without ids, a point that is wholly missing would shift the numbers of all that follow.
        foreach ((int before, RowGap gap) in IdColumn < 0 ? gaps.Index() : [])
        {
            bool hasPointsBelow = lines - gap.Row > gaps.Length - before;
            if (gap.Kind == GapKind.EmptyCells && hasPointsBelow)
            {
                string column = Wording.Quote(Columns[target.Features[0]].Name);
                throw new InputException(
                    Name, layout.FirstLine + gap.Row, $"the value in column {column} {PointChecks.Fault(float.NaN)}");
            }
        }

        if (Array.FindAll(gaps, gap => gap.Kind == GapKind.Comment) is [RowGap first, ..] comments)
        {
            Phrase skipped =
                $"skipped {Words.Count(comments.Length, "comment")} from line {layout.FirstLine + first.Row}";
            Findings.Add(Finding.Note("skipped_comments", $"{skipped}; an id that starts with # or % needs quotes"));
        }
    }

    private void ReadRows(Action<TextInput> read)
    {
        using ByteSource source = ByteSource.Open(Name, bytes.Open());
        using var input = new TextInput(source, cancellation);
        input.SkipLines(layout.FirstLine - 1);
        read(input);
    }
}
