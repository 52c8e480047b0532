namespace ConsensusCluster.Core.Tests;

/// <summary>
/// Timelines with planted clusters. A slice is a letter for each group of vertices, or '-' if it is away.
/// </summary>
internal static class Series
{
    public static TimedEdges Draw(string[] slices, int groupSize, double inside, double between, int seed = 1)
    {
        var random = new SeededRandom(seed);
        int vertices = groupSize * slices[0].Length;
        (int Time, int U, int V)[] edges =
        [
            .. from time in Enumerable.Range(0, slices.Length)
               from u in Enumerable.Range(0, vertices)
               from v in Enumerable.Range(0, u)
               let a = slices[time][u / groupSize]
               let b = slices[time][v / groupSize]
               where a != '-' && b != '-' && random.NextDouble() < (a == b ? inside : between)
               select (time, u, v),
        ];
        return Edges(vertices, [.. edges.Select(edge => (edge.U, edge.V, (double)edge.Time))]);
    }

    public static TimedEdges Edges(int vertices, params (int U, int V, double Time)[] edges) => new(
        vertices,
        edges.Select(edge => edge.U).ToArray(),
        edges.Select(edge => edge.V).ToArray(),
        edges.Select(edge => edge.Time).ToArray());

    public static TimedLabels Truth(string[] slices, int groupSize)
    {
        (int Time, int Vertex)[] rows = [.. Enumerable.Range(0, slices.Length)
            .SelectMany(time => Enumerable.Range(0, groupSize * slices[0].Length).Select(vertex => (time, vertex)))];
        return new TimedLabels(
            rows.Select(row => row.Vertex).ToArray(),
            rows.Select(row => (int)slices[row.Time][row.Vertex / groupSize]).ToArray())
        {
            Times = rows.Select(row => (double)row.Time).ToArray(),
        };
    }

    public static string InWords(IEnumerable<TrackEvent> events) => string.Join("; ", events.Select(change =>
        $"{change.Slice} {change.Kind} {string.Join('+', change.Before)}>{string.Join('+', change.After)}"));
}
