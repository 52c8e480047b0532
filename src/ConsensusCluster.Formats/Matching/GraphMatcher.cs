using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Finds out what the partitions call each vertex of a graph file that lists its vertices.</summary>
internal sealed class GraphMatcher(GraphFile graph, InputRequest request, List<Finding> findings)
{
    private int Size => graph.VertexCount;

    /// <summary>The graph's own ids, for when no other file has any.</summary>
    public IdList OwnIds() =>
        graph.Namings.Count > 0 ? graph.Namings[0].Ids : IdList.Range(request.FirstId ?? graph.FirstId, Size);

    /// <summary>The ids of the graph's vertices, in its order, as the files spell them. The first file leads.</summary>
    public IdList Match(List<PartitionFile> files)
    {
        PartitionFile leader = files[0];
        IdList ids = leader.Ids!;
        foreach (Naming naming in graph.Namings)
        {
            bool onlyCounts = naming.Ids.RangeStart is 0 or 1 && graph.IsNumbered;
            if (!onlyCounts && naming.Ids.IsWithin(ids))
            {
                Explain(naming, leader);
                return naming.Ids;
            }
        }

        // igraph's n0, n1, ... are not names.
        bool named =
            graph.Namings.Any(naming => naming.Ids.RangeStart is not (0 or 1)
                && !(naming.Key == "id" && graph.IsNumbered && naming.Ids[0] == "n0"));
        int first = request.FirstId
            ?? (files.TrueForAll(file => file.Ids!.PositionOf(0) < 0)
                && (graph.FirstId == 1 || ids.PositionOf(Size) >= 0) ? 1 : 0);
        IdList numbers = IdList.Range(first, Size);
        bool fits = ids.Count == Size && (ids.RangeStart == first || ids.IsWithin(numbers));
        if (!graph.IsNumbered || (named && !fits))
        {
            throw IdMismatch.Error(
                leader.Name, FirstStrangerLine(leader, OwnIds()), ids, graph.Name, OwnIds(), leader.Reading);
        }

        if (!fits && leader.IsTable && !IsMisnumbered(ids, numbers))
        {
            return ByRowOrder(files);
        }

        files.ForEach(file => CheckNumbers(file, numbers));
        if (named || (first != graph.FirstId && request.FirstId is null))
        {
            findings.Note(leader.Name, "paired_by_place",
                $"took its ids {first} to {first + Size - 1} as the vertices of {graph.Name} in their order");
        }

        return numbers;
    }

    private static long FirstStrangerLine(PartitionFile file, IdList other) =>
        file.Ids!.NotIn(other) is [int row, ..] ? file.LineOf(row) : 0;

    // Ascending numbers with gaps are a filtered table. Shuffled ones mostly in range, or all but one, are meant as the
    // graph's own.
    private bool IsMisnumbered(IdList ids, IdList numbers)
    {
        bool ascending = Enumerable.Range(1, ids.Count - 1)
            .All(row => ids.CodeAt(row - 1) >= 0 && ids.CodeAt(row - 1) < ids.CodeAt(row));
        int strangers = ids.NotIn(numbers).Count;
        return 2 * strangers < ids.Count
            && (ids.Count != Size || !ascending || strangers == 1 || request.FirstId is not null);
    }

    private void Explain(Naming naming, PartitionFile leader)
    {
        if (leader.RowCount > Size)
        {
            List<int> extra = leader.Ids!.NotIn(naming.Ids);
            findings.Add(InputFindings.GraphLacksVertices(extra.Count, leader.Name, leader.Ids.Examples(extra))
                .About(graph.Name));
        }

        if (naming.Key != "id" && naming.Ids.AreNumbers && request.VertexKey is null)
        {
            findings.Note(graph.Name, "vertex_key", $"matched the numbers in {leader.Name} with each vertex's "
                + $"{naming.Key}; {Setting.Option("vertex-key", "id")} matches them with its id");
        }
    }

    private IdList ByRowOrder(List<PartitionFile> files)
    {
        PartitionFile leader = files[0];
        if (leader.RowCount != Size)
        {
            throw new InputException(
                leader.Name,
                $"it has {Words.Count(leader.RowCount, "row")}, but {graph.Name} has {Words.Vertices(Size)} "
                + $"and no names, so the two can only pair by row order{IdMismatch.Aside(leader.Reading)}");
        }

        foreach (PartitionFile other in files)
        {
            int[] rows = other.Ids!.PositionsIn(leader.Ids!);
            if (other.IsTable && rows.Length == Size && Array.IndexOf(rows, -1) < 0 && !VertexMatcher.IsIdentity(rows))
            {
                throw new InputException(
                    other.Name,
                    $"its rows are in another order than those of {leader.Name}, "
                        + $"and {graph.Name} has no names to tell which is its own; "
                    + "name its vertices with --vertex-names");
            }
        }

        findings.Add(Finding.Note("paired_by_order", $"{graph.Name} has no vertex names, so its {Words.Vertices(Size)} "
            + $"were paired with the rows of {leader.Name} by row order"));
        return leader.Ids!;
    }

    private void CheckNumbers(PartitionFile file, IdList numbers)
    {
        IdList ids = file.Ids!;
        if (ids.RangeStart == numbers.RangeStart && ids.Count == Size)
        {
            return;
        }

        string range = $"{graph.Name} has {Words.Vertices(Size)}"
            + (Size > 0 ? $", taken here as {numbers[0]} to {numbers[Size - 1]}" : "");
        if (ids.NotIn(numbers) is [int row, ..] strangers)
        {
            string id = ids.Quoted(row),
                more = strangers.Count > 1 ? $", and so are {strangers.Count - 1} more" : "";
            string hint = ids.Count == Size && ids.Sorted().RangeStart is 0 or 1
                ? "; the ids are off by one"
                : IdMismatch.Aside(file.Reading);
            throw new InputException(file.Name, file.LineOf(row), ids.CodeAt(row) >= 0 || Sample.IsWhole(ids[row])
                ? $"vertex {id} is out of range{more}: {range}{hint}"
                : $"{id} is not a vertex number: {range}, and no names{hint}");
        }

        if (ids.Count < Size)
        {
            // Only examples are sought, since a wrong header can claim hundreds of millions.
            IEnumerable<string> absent = Enumerable.Range(0, Size)
                .Where(vertex => ids.PositionOf(numbers.CodeAt(vertex)) < 0).Select(vertex => numbers[vertex]);
            long lastLine = Enumerable.Range(0, ids.Count).Max(file.LineOf);
            throw new InputException(
                file.Name, lastLine,
                $"the file ends with {Words.Vertices(Size - ids.Count)} left out ({Words.Examples(absent)}): "
                    + $"{range}{IdMismatch.Aside(file.Reading)}");
        }
    }
}
