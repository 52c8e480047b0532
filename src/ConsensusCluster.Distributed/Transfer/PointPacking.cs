using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The parcels of points and neighbours, each writer beside its reader. Readers check every size and index.
/// </summary>
internal static class PointPacking
{
    public static Parcel PackPoints(PointSet points, NeighbourOptions options) => Parcel.Pack((ref writer) =>
    {
        writer.Write(options.Neighbours);
        writer.Write((int)options.Metric);
        writer.Write(options.Seed);
        writer.Write(points.Dimensions);
        writer.WriteBlock(points.Values.Span);
    });

    /// <summary>The features come without their names.</summary>
    public static (PointSet, NeighbourOptions) UnpackPoints(Parcel parcel) => parcel.Unpack((ref reader) =>
    {
        var options = new NeighbourOptions
        {
            Neighbours = reader.ReadIndex(),
            Metric = (PointMetric)reader.ReadIndex(),
            Seed = reader.ReadInt64(),
        };
        string[] features = [.. Enumerable.Repeat("", reader.ReadCount(sizeof(float)))];
        try
        {
            var points = new PointSet(reader.ReadBlock<float>(), features);
            NeighbourSearch.Check(points.Count, points.Dimensions, options);
            return (points, options);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    });

    public static Parcel PackLandscape(PointSet points, int[][] islands) => Parcel.Pack((ref writer) =>
    {
        writer.Write(points.Dimensions);
        writer.WriteBlock(points.Values.Span);
        writer.Write(islands.Length);
        foreach (int[] island in islands)
        {
            writer.WriteBlock<int>(island);
        }
    });

    public static (PointSet, int[][]) UnpackLandscape(Parcel parcel, int pointCount) => parcel.Unpack((ref reader) =>
    {
        string[] features = [.. Enumerable.Repeat("", reader.ReadCount(sizeof(float)))];
        var points = new PointSet(reader.ReadBlock<float>((long)pointCount * features.Length), features);
        int[][] islands = new int[reader.ReadCount(1)][];
        foreach (ref int[] island in islands.AsSpan())
        {
            island = reader.ReadIndexBlock(pointCount);
        }

        return (points, islands);
    });

    public static Parcel PackRows(NeighbourRows[] found) => Parcel.Pack((ref writer) =>
    {
        foreach (NeighbourRows rows in found)
        {
            writer.WriteBlock<int>(rows.Points);
            writer.WriteBlock<int>(rows.Neighbours);
            writer.WriteBlock<float>(rows.Distances);
            writer.WriteBlock<long>(rows.Tallies);
        }
    });

    /// <param name="parcel">An entity's answer.</param>
    /// <param name="tasks">How many tasks it had.</param>
    /// <param name="pointCount">How many points there are.</param>
    /// <param name="each">How many neighbours each point has.</param>
    public static NeighbourRows[] UnpackRows(Parcel parcel, int tasks, int pointCount, int each) =>
        parcel.Unpack((ref reader) =>
        {
            var found = new NeighbourRows[tasks];
            foreach (ref NeighbourRows rows in found.AsSpan())
            {
                int[] points = reader.ReadIndexBlock(pointCount);
                int[] neighbours = reader.ReadIndexBlock(pointCount, (long)points.Length * each);
                rows = new(points, neighbours, reader.ReadBlock<float>(neighbours.Length), reader.ReadBlock<long>());
            }

            return found;
        });
}
