using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Plans the reading of a text of partitions: first its format, then its layout. It reads nothing.</summary>
internal sealed class PartitionSniffer(TextInput input, InputRequest request, List<Finding> findings)
{
    private readonly string file = input.Name;

    /// <param name="picksColumns">Whether the user picks columns from it.</param>
    /// <param name="wantsSample">Whether to take the first rows even where the format is evident without them.</param>
    public PartitionPlan Format(bool picksColumns, bool wantsSample)
    {
        PartitionFormat given = request.PartitionFormat;
        if (given is PartitionFormat.Auto or PartitionFormat.Clusters && ClusterListReader.IsEvident(input.Peek()))
        {
            return new(PartitionFormat.Clusters, Basis.Named, findings)
            {
                Sample = wantsSample ? Sample.Take(input) : null,
                Layout = new ClusterListLayout(1, Fields.Whitespace),
            };
        }

        FormatRules.RefuseOtherKinds(input, given);
        Sample sample = TreeSample(given) ?? Sample.Take(input);
        if (given != PartitionFormat.Auto)
        {
            bool isPajek = given == PartitionFormat.Clu
                && (sample.Width < 2 || Token.FirstContent(input.Peek()).StartsWith("*"u8));
            return new(isPajek ? PartitionFormat.Labels : given, Basis.Given, findings) { Sample = sample };
        }

        (string reason, _, PartitionFormat format, _) =
            FormatRules.Decide(new PartitionText(input, sample, request, picksColumns), file, findings);
        Basis basis = FileNames.IsClusterList(file) ? Basis.Named : Basis.Guessed;
        return new(format, basis, findings) { Evidence = reason, Sample = sample };
    }

    /// <param name="plan">The format.</param>
    /// <param name="choice">The columns to take.</param>
    /// <param name="isHeader">What other files have shown a doubtful first row to be.</param>
    public PartitionPlan LayOut(PartitionPlan plan, ColumnChoice choice, bool? isHeader)
    {
        if (plan is not { Layout: null, Sample: { } sample })
        {
            return plan;
        }

        if (sample.Rows.Count == 0 && plan.Format is not (PartitionFormat.Clusters or PartitionFormat.Labels))
        {
            throw new InputException(file, "the file lists no vertices");
        }

        bool mayBeTurned = plan is { Format: PartitionFormat.Table, Basis: Basis.Guessed } && choice.IsEmpty;
        plan = mayBeTurned ? Orient(plan, sample) : plan;
        var tables = new TableSniffer(file, sample, request, findings);
        return plan.Format switch
        {
            PartitionFormat.Clusters => plan with { Layout = OfClusters(sample, plan.Basis) },
            PartitionFormat.Labels => OfLabels(plan, sample, choice, isHeader),
            PartitionFormat.Transposed => plan with { Layout = tables.OfRunRows() },
            PartitionFormat.InfomapTree => plan with { Layout = tables.OfTree() },
            _ => OfTable(Header(sample, choice, isHeader)),
        };

        PartitionPlan OfTable((TableHeader Header, SampleRow? Doubtful) top) =>
            plan with { Layout = tables.OfVertexRows(plan.Format, top.Header, choice), Doubtful = top.Doubtful };
    }

    // Infomap does not escape what its names hold, so only its own rule for quotes splits its rows.
    private Sample? TreeSample(PartitionFormat given)
    {
        ReadOnlySpan<byte> first = Token.FirstContent(input.Peek()), path = Token.NextWord(ref first);
        bool mayBeTree = given == PartitionFormat.Auto && path.Contains((byte)':') && path.Trim("0123456789:"u8).IsEmpty
            && Numbers.TryParseReal(Token.NextWord(ref first), out _) && first.StartsWith(" \""u8);
        return mayBeTree || given == PartitionFormat.InfomapTree
            ? new Sample(new SampleLines(input), Fields.Whitespace, bareQuotes: true) : null;
    }

    private PartitionPlan Orient(PartitionPlan plan, Sample sample)
    {
        if (UnlabelledTable.IsSymmetric(sample))
        {
            throw new InputException(file, "this is a symmetric matrix, and no table of labels; give it with --graph");
        }

        switch (request.IdColumn is null ? TableOrientation.Decide(input, sample) : null)
        {
            case { Verdict: TableOrientation.RunsLie.EitherWay } rule:
                throw new InputException(file, $"the table looks transposed: {rule.Name}; "
                    + "say --partition-format rows if each row is a run, or table if each is a vertex");
            case { Verdict: TableOrientation.RunsLie.InRows } rule:
                findings.Note(file, "transposed", $"the table looks transposed, so each row was read as a run and each "
                    + $"column as a vertex; {Setting.Option("partition-format", "table")} reads it the other way");
                return plan with { Format = PartitionFormat.Transposed, Evidence = rule.Name };
            default:
                return plan;
        }
    }

    private (TableHeader Header, SampleRow? Doubtful) Header(Sample sample, ColumnChoice choice, bool? isHeader)
    {
        TableHeader header = TableHeader.Find(sample, request.TableHeader);
        if (header.Doubtful is { } row)
        {
            // Columns that go by the row's names, or only by their numbers, say what the row is.
            bool byName = choice.MatchesAny(row.Cells) || row.Cells.Contains(request.IdColumn);
            bool byNumber = row.Count > 1 && choice.MatchesAny(row.Cells.Select((_, column) => $"{column + 1}"));
            isHeader ??= byName == byNumber ? null : byName;
            header = header.Settled(isHeader ?? header.Row is not null);
        }

        header.Report(file, findings);
        return (header, isHeader is null ? header.Doubtful : null);
    }

    private ClusterListLayout OfClusters(Sample sample, Basis basis)
    {
        SampleRow? title = basis == Basis.Guessed ? ClusterListTitle.Find(file, sample, request.TableHeader) : null;
        if (title is not null)
        {
            findings.Note(file, "title", $"skipped {title.Quoted} as a title; "
                + $"{Setting.Option("partition-format", "clusters")} reads it as vertices");
        }

        // Most lines may hold one vertex, and so no separator. The longest line shows which is in use.
        ReadOnlySpan<byte> text = input.Peek();
        text = title is null ? text : text[text.IndexOf((byte)'\n')..];
        byte separator = sample.Separator switch
        {
            Fields.Whitespace when sample.Rows.TrueForAll(row => row.Count == 1) && text.Contains((byte)',') =>
                (byte)',',
            Fields.Whitespace when text.Contains((byte)'\t') => (byte)'\t',
            byte other => other,
        };
        bool isSpaced = FileNames.IsClusterList(file) || (separator == '\t'
            && sample.Rows.TrueForAll(row => row.Cells.All(cell => cell.Length == 0 || Sample.IsWhole(cell))));
        return new ClusterListLayout((title?.Line ?? 0) + 1, isSpaced ? Fields.Whitespace : separator);
    }

    private PartitionPlan OfLabels(PartitionPlan plan, Sample split, ColumnChoice choice, bool? isHeader)
    {
        Sample sample = split.Rows.TrueForAll(row => row.Count == 1) ? split : new Sample(split.Lines, Fields.None);
        static bool IsPajeks(SampleRow row) => row[0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase);
        if (sample.Rows.Take(2).FirstOrDefault(IsPajeks) is { } promise)
        {
            return plan with { Layout = new LabelListLayout(promise.Line + 1, sample.Rows, "", promise) };
        }

        (TableHeader header, SampleRow? doubtful) = Header(sample, choice, isHeader);
        string name = header.Row?[0] ?? "";
        if (name.Length > 0 && !choice.IsEmpty)
        {
            choice.Pick(file, [name], findings);
        }

        // Blank lines may be missing labels, unless comments stand among them.
        long top = sample.Rows.Count > 0 && sample.Comment.Length > 0 ? sample.Rows[0].Line : 1;
        long firstLine = header.FirstRow > 0 ? sample.Rows[header.FirstRow - 1].Line + 1 : top;
        return plan with { Layout = new LabelListLayout(firstLine, sample.Rows, name, null), Doubtful = doubtful };
    }
}
