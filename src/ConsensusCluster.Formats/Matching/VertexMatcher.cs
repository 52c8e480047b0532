using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// Puts the graph and every partition on one numbering. The search breaks ties by vertex number, so the numbering
/// depends on nothing but the ids: numbers ascend, and names follow their table or, without one, natural order.
/// </summary>
internal sealed class VertexMatcher
{
    private readonly InputRequest request;
    private readonly List<Finding> findings;
    private readonly List<PartitionFile> files;

    // The partition files that have ids, or else the truth. The first sets the order, whatever the order of the
    // arguments.
    private readonly List<PartitionFile> named;
    private readonly bool truthLeads;
    private readonly PartitionFile? truth;

    private IdList? numbering;
    private IdList? rowOrder;
    private string owner = "";

    // The ids of the rows of files that have none, and where that order comes from.
    private IdList? positions;
    private string positionsOwner = "";

    public VertexMatcher(InputRequest request, IReadOnlyList<PartitionFile> partitions, PartitionFile? truth,
        List<Finding> findings)
    {
        (this.request, this.findings, this.truth) = (request, findings, truth);
        files = truth is null ? [.. partitions] : [.. partitions, truth];
        named = new List<PartitionFile>(partitions).FindAll(file => file.Ids is not null);
        truthLeads = named.Count == 0 && truth?.Ids is not null;
        named = truthLeads ? [truth!] : named;
        if (named.Count == 0)
        {
            return;
        }

        if (named.Count > 1 && MayLackVertices)
        {
            named = WholeFiles(named);
        }

        PartitionFile leader = named[0];
        foreach (PartitionFile file in named)
        {
            leader = file.IsTable && (!leader.IsTable || NaturalOrder.Compare(file.Name, leader.Name) < 0)
                ? file : leader;
        }

        named.RemoveAt(named.FindIndex(file => ReferenceEquals(file, leader)));
        named.Insert(0, leader);
        IdList ids = leader.Ids!;
        numbering = leader.IsTable && !truthLeads && !ids.AreNumbers ? ids : ids.Sorted();
        (rowOrder, owner, positionsOwner) = (leader.IsTable ? ids : numbering, leader.Name, leader.Name);
        positions = leader.IsTable ? ids : null;
        positions = ids.AreNumbers ? numbering : positions;
    }

    /// <summary>Whether the graph may have vertices that no file names.</summary>
    private bool MayLackVertices => named is [{ Missing: MissingLabels.Absent }, ..];

    public static bool IsIdentity(int[] map) => map.SequenceEqual(Enumerable.Range(0, map.Length));

    /// <summary>The vertices that the partitions name, if they do.</summary>
    public KnownVertices? VerticesForEdgeList()
    {
        named.ForEach(file => RowsOf(file, file.Ids!));
        Coverage coverage = MayLackVertices ? Coverage.Some : Coverage.All;
        return numbering is null ? null
            : new(numbering, owner, coverage) { Reading = named[0].Reading, MaySample = MaySample(named[0]) };
    }

    /// <summary>
    /// Matches the graph's vertices, and returns what builds it. Building waits until every file is known to fit.
    /// </summary>
    public Func<EdgeSource?> MatchGraph(GraphFile graph)
    {
        if (files.Find(file => file.RowCount != graph.VertexCount
            && file.Columns.Count == graph.VertexCount) is { } turned
            && turned.Ids is null && turned.Columns.Count > 2
                && (graph.ListsVertices || turned.RowCount < graph.VertexCount))
        {
            throw new InputException(turned.Name,
                $"the table looks transposed: it has {Words.Count(turned.RowCount, "row")}, and a "
                + $"column for each of the {Words.Vertices(graph.VertexCount)} in {graph.Name}; "
                + "if each row is a run, say --partition-format rows");
        }

        IdList ids = graph.ListsVertices ? MatchListed(graph) : graph.Namings[0].Ids;
        if (!graph.ListsVertices && numbering is not null && ids != numbering)
        {
            AddVerticesOf(graph, ids);
        }

        if (numbering is null)
        {
            numbering = rowOrder = EdgeListVertices(graph, ids);
            (owner, positionsOwner, positions) = (graph.Name, graph.Name, ids.AreNumbers ? numbering : null);
        }

        bool same = ids == numbering || (ids.RangeStart is { } start && start == numbering.RangeStart);
        int[]? map = same ? null : ids.PositionsIn(numbering);
        return () => graph.Edges(numbering.Count, map is null || IsIdentity(map) ? null : map);
    }

    /// <summary>Every file on the common numbering, the truth last.</summary>
    public (PartitionFile[] Files, VertexIds Ids) MatchPartitions()
    {
        // A truth on some of the rows of files without ids cannot say what the vertices are.
        if (numbering is null
            || (truthLeads && MayLackVertices && request.Graph is null && numbering.Count < files[0].RowCount))
        {
            NumberRows();
        }

        var matched = new PartitionFile[files.Count];
        var ownNotes = new Finding?[files.Count];
        new Parallelism(request.Threads).For(files.Count, i =>
        {
            PartitionFile file = files[i].Ids is null ? ByPosition(files[i], out ownNotes[i]) : files[i];
            matched[i] = RowsOf(file, file.Ids!) is { } vertexOfRow
                ? file.Rearranged(vertexOfRow, numbering!.Count) : file;
        });
        findings.AddRange(ownNotes.OfType<Finding>().Take(3));
        return (matched, new VertexIds(numbering!, rowOrder == numbering ? null : rowOrder!.PositionsIn(numbering!))
        {
            Positions = positions,
        });
    }

    /// <summary>The files that name every vertex that any does, or else a file that stands for them all.</summary>
    private List<PartitionFile> WholeFiles(List<PartitionFile> all)
    {
        IdList union = VertexSubsets.Union(all.Select(file => file.Ids!));
        VertexSubsets.CheckOverlap(all, union, findings);
        return all.FindAll(file => file.RowCount == union.Count) is [_, ..] whole ? whole
            : [all[0] with { Name = $"{all[0].Name} and the other partitions", Ids = union, IsTable = false,
                LineOf = _ => 0 }];
    }

    private void NumberRows()
    {
        // With nothing to count by, blank lines are labels only where that makes the files agree.
        List<PartitionFile> unnamed = files.FindAll(file => file.Ids is null);
        if (unnamed.TrueForAll(file => file.HasEqualBlocks))
        {
            throw new InputException(unnamed[0].Name,
                "blank lines cut it into blocks of one length, so it seems to hold several runs; "
                + "give each a file or a column, and write NA for a missing label");
        }

        bool agree = unnamed.TrueForAll(file => file.RowCount == unnamed[0].RowCount);
        int count = unnamed.Find(file => file.BlankRows.Count == 0)?.RowCount
            ?? (agree ? unnamed[0].RowCount : unnamed[0].RowCountWithBlanks);
        int first = request.FirstId ?? (truth?.Ids?.PositionOf(count) >= 0 ? 1 : 0);
        if (truthLeads && request.FirstId is null && first == 0 && truth!.Ids!.PositionOf(0) < 0)
        {
            findings.Note(truth.Name, "first_id", $"took its ids to count the rows of {files[0].Name} from 0; "
                + $"{Setting.Option("first-id", 1)} changes that");
        }

        numbering = rowOrder = positions = IdList.Range(first, count);
        owner = positionsOwner = files[0].Name;
    }

    /// <summary>Joins the vertices of an edge list that was read freely with those that the files name.</summary>
    private void AddVerticesOf(GraphFile graph, IdList ids)
    {
        IdList listed = numbering!;
        List<int> edgeless = listed.NotIn(ids);
        bool addsVertices = listed.Count - edgeless.Count < ids.Count;

        if (addsVertices && !MayLackVertices)
        {
            throw IdMismatch.Error(
                graph.Name, 0, ids, owner, listed, $"{owner} was {named[0].Reading}", MaySample(named[0]));
        }

        // Where each side has ids that the other lacks, the files more likely do not belong together.
        if (addsVertices && edgeless.Count > 0
            && (truthLeads || 2 * edgeless.Count > listed.Count || IdMismatch.Hint(listed, ids) is not null))
        {
            throw IdMismatch.Error(owner, 0, listed, graph.Name, ids, named[0].Reading);
        }

        if (edgeless.Count > 0)
        {
            findings.Add(IdMismatch.WithoutEdges(graph.Name, listed, edgeless, owner));
        }

        if (addsVertices)
        {
            numbering = rowOrder = truthLeads ? null : VertexSubsets.Union([listed, ids]);
            (owner, positionsOwner, positions) =
                (graph.Name, graph.Name, numbering is { AreNumbers: true } ? numbering : null);
        }
    }

    private IdList MatchListed(GraphFile graph)
    {
        var matcher = new GraphMatcher(graph, request, findings);
        IdList? whole = numbering?.Count < graph.VertexCount
            ? VertexSubsets.InGraph(graph, named[0], request, MayLackVertices ? findings : []) : null;
        if (whole is not null && MayLackVertices)
        {
            numbering = whole.AreNumbers ? whole.Sorted() : whole;
            (rowOrder, positions, owner, positionsOwner) = (whole, whole, graph.Name, graph.Name);
            return whole;
        }

        // Partitions that lie within the graph are refused with the advice for runs on samples.
        bool seemSamples = whole is not null && !request.MissingLabelsGiven;
        List<PartitionFile> advised =
            seemSamples ? named.ConvertAll(file => file with { Reading = IdMismatch.SayAbsent }) : named;
        IdList ids = named.Count == 0 ? matcher.OwnIds() : matcher.Match(advised);

        if (numbering is null || (truthLeads && ids.Count == numbering.Count))
        {
            numbering = ids.AreNumbers ? ids.Sorted() : ids;
            rowOrder = truthLeads && named[0].IsTable ? rowOrder : ids;
        }

        owner = ids.Count == numbering.Count && named.Count == 0 || ids.RangeStart is not null ? graph.Name : owner;
        (positions, positionsOwner) = (ids, graph.Name);
        return ids;
    }

    /// <summary>
    /// The vertices of an edge list that only files without ids accompany. Those may have rows for vertices without
    /// edges.
    /// </summary>
    private IdList EdgeListVertices(GraphFile graph, IdList ids)
    {
        if (files is not [{ Ids: null }, ..] || files[0].HasRows(ids.Count) || !ids.AreNumbers)
        {
            return ids;
        }

        (int lowest, int highest) = ids.Count == 0 ? (0, 0) : (ids.CodeAt(0), ids.CodeAt(ids.Count - 1));
        int count = highest > files[0].RowCount ? files[0].RowCountWithBlanks : files[0].RowCount;
        if (request.FirstId is null && lowest != 0 && highest < count)
        {
            throw new InputException(graph.Name, $"its ids run from {lowest} to {highest} and {files[0].Name} has "
                + $"{count} rows without ids, so they could count from 0 or from 1; say which with --first-id");
        }

        int first = request.FirstId ?? (lowest == 0 ? 0 : 1);
        if (highest < 0 || lowest < first || highest - first >= count)
        {
            throw new InputException(files[0].Name, $"it has {Words.Count(count, "row")} without ids, "
                + $"but {graph.Name} has {Words.Vertices(ids.Count)}, "
                + $"from {ids[0]} to {ids[ids.Count - 1]}{IdMismatch.Aside(files[0].Reading)}");
        }

        findings.Note(files[0].Name, "paired_by_place", $"took its rows as the vertices {first} to "
            + $"{first + count - 1}, of which {count - ids.Count} have no edge in {graph.Name}");
        return IdList.Range(first, count);
    }

    private PartitionFile ByPosition(PartitionFile file, out Finding? note)
    {
        note = null;
        if (file.SingletonIds is { } own && own.Count == numbering!.Count
            && own.IsWithin(numbering))
        {
            return file with { Ids = own };
        }

        if (positions is null)
        {
            throw new InputException(file.Name,
                $"it gives labels without vertex ids, and the names in {owner} have no order to pair them with; "
                + "add a column of ids");
        }

        if (!file.HasRows(positions.Count))
        {
            throw new InputException(file.Name, $"it has {Words.Count(file.RowCount, "row")} of labels, "
                + $"but {positionsOwner} has {Words.Vertices(positions.Count)}{IdMismatch.Aside(file.Reading)}");
        }

        if (positions.RangeStart is not (0 or 1))
        {
            note = Finding.Note("paired_by_order", $"{file.Name} has no vertex ids, so its rows were paired with the "
                + $"vertices of {positionsOwner} in order "
                + $"({positions.Examples(Enumerable.Range(0, positions.Count))})");
        }

        if (file.RowCount == positions.Count
            && file.BlankRows.Count(row => row > 0 && row < file.RowCount) is > 0 and int blanks)
        {
            note ??= Finding.Note("blank_lines", $"passed over {Words.Count(blanks, "blank line")} among the labels; "
                + $"write NA for a missing label").About(file.Name);
        }

        file = file.RowCount == positions.Count ? file : file.Rearranged(file.PlacesAmongBlanks(), positions.Count);
        return file with { Ids = positions };
    }

    /// <summary>The vertex of each row of a file, or null if its rows are already in order.</summary>
    private int[]? RowsOf(PartitionFile file, IdList ids)
    {
        if (ids == numbering
            || (ids.RangeStart is { } start && start == numbering!.RangeStart && ids.Count == numbering.Count))
        {
            return null;
        }

        int[] vertexOfRow = ids.PositionsIn(numbering!);
        int stranger = Array.IndexOf(vertexOfRow, -1);
        if (stranger >= 0 || (ids.Count != numbering!.Count && file.Missing != MissingLabels.Absent))
        {
            long line = stranger >= 0 ? file.LineOf(stranger) : 0;
            throw IdMismatch.Error(file.Name, line, ids, owner, numbering!, file.Reading, MaySample(file));
        }

        return ids.Count == numbering.Count && IsIdentity(vertexOfRow) ? null : vertexOfRow;
    }

    private bool MaySample(PartitionFile file) => !request.MissingLabelsGiven && !ReferenceEquals(file, truth);
}
