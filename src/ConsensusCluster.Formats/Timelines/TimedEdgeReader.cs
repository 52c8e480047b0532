using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Gathers the rows of one or more edge lists with times.</summary>
internal sealed class TimedEdgeReader(TimelineRequest request, List<Finding> findings, CancellationToken cancellation)
{
    private readonly IdCodes names = new();
    private readonly List<int> sources = [], targets = [];
    private readonly List<double> times = [], weights = [];
    private bool? areDates;
    private long dropped;

    public void Read(string path)
    {
        using TimedTable table = TimedTable.Open(path, request.Reading.GraphHeader, cancellation)
            ?? throw new InputException(path, "only an edge list can have times; give a graph for each slice");
        if (table.Width == 0)
        {
            return;
        }

        var columns = TimedColumns.Of(table, request, findings);
        while (table.TryReadRow())
        {
            (double time, bool isDate) = table.TimeIn(columns.Time);
            if (isDate != (areDates ??= isDate))
            {
                throw table.Error("the times are both numbers and dates; write them all in one way");
            }

            double weight = columns.Weight < 0 ? 1 : WeightIn(table, columns.Weight);
            if (weight < 0)
            {
                dropped++;
                continue;
            }

            sources.Add(VertexIn(table, columns.Source));
            targets.Add(VertexIn(table, columns.Target));
            times.Add(time);
            weights.Add(weight);
        }
    }

    /// <summary>The edges, with the vertices in natural order, so that the order of the rows does not matter.</summary>
    public (TimedEdges Edges, VertexIds Ids) Finish()
    {
        if (times.Count == 0)
        {
            throw new InputException(ByteSource.NameOf(request.Files[0]), "it has no edges");
        }

        if (dropped > 0)
        {
            findings.Add(Finding.Note("negative_edges", $"left out {Words.Count(dropped, "edge")} of negative weight"));
        }

        IdList ids = IdList.Of([.. sources.Concat(targets).Distinct()], names).Sorted();
        var edges = new TimedEdges(ids.Count, Positions(sources), Positions(targets), times.ToArray())
        {
            Weights = CollectionsMarshal.AsSpan(weights).ContainsAnyExcept(1) ? weights.ToArray() : default,
            TimesAreDates = areDates == true,
        };
        return (edges, new VertexIds(ids));

        int[] Positions(List<int> codes) => [.. codes.Select(code => ids.PositionOf(code))];
    }

    private int VertexIn(TimedTable table, int column) => names.Add(table.Filled(column, "vertex"));

    // Negative for an edge to leave out.
    private double WeightIn(TimedTable table, int column)
    {
        bool isNumber = Numbers.TryParseReal(table.Cells[column], out float weight) && float.IsFinite(weight);
        if (isNumber && weight < 0 && request.Reading.Negative == NegativeEdges.Drop)
        {
            return weight;
        }

        if (request.Reading.IgnoreWeights || (isNumber && weight >= 0))
        {
            return request.Reading.IgnoreWeights ? 1 : weight;
        }

        string given = $"the weight {Wording.Quote(Token.Decode(table.Cells[column]))} in {table.TitleOf(column)}";
        throw table.Error(isNumber
            ? $"{given} is negative; --negative drop leaves such edges out"
            : $"{given} is not a finite number; --ignore-weights counts each row once");
    }
}
