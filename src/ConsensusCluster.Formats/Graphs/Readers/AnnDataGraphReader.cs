using ConsensusCluster.Core;
using PureHDF;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads a cell-by-cell matrix of an AnnData file as a graph, a slice at a time. The expression matrix is never
/// touched.
/// </summary>
internal static class AnnDataGraphReader
{
    private const int SliceEntries = 1 << 20;

    /// <summary>Reads the graph, and the cell names unless they came with the partitions.</summary>
    public static GraphFile Read(
        ByteSource bytes, InputRequest request, IdList? cells, EdgeSinks sinks, List<Finding> findings,
        CancellationToken cancellation)
    {
        if (request is { KeepWeights: true, GraphKey: { } key } && WeightWords.IsDistance(key))
        {
            findings.Add(InputFindings.WeightsNamedAsDistances(Wording.Quote(key)).About(bytes.Name));
        }

        return AnnDataFile.Use(bytes, request, file => Read(file, request, cells, sinks, cancellation));
    }

    private static GraphFile Read(
        AnnDataFile file, InputRequest request, IdList? cells, EdgeSinks sinks, CancellationToken cancellation)
    {
        IH5Object matrix = Find(file, request.GraphKey ?? "connectivities");
        long size = matrix is IH5Dataset square
            ? Hdf5.Length(square)
            : Hdf5.Length(((IH5Group)matrix).Dataset("indptr")) - 1;
        IdList? ids = cells ?? file.Ids();
        if (size != (ids?.Count ?? size)
            || (matrix is IH5Dataset { Space.Dimensions: var shape } && (shape.Length != 2 || shape[0] != shape[1])))
        {
            throw new InputException(
                file.Name, $"{Wording.Quote(matrix.Name)} does not have a row and a column for each cell");
        }

        long edges = matrix is IH5Group sparse ? Hdf5.Length(sparse.Dataset("indices")) / 2 : 0;
        Limits.CheckSize(request, file.Name, 0, size, edges, 0);
        if (sinks.WantEdges && matrix is IH5Dataset dense)
        {
            ReadDense(dense, (int)size, sinks.Open(), cancellation);
        }
        else if (sinks.WantEdges)
        {
            ReadSparse(file.Name, (IH5Group)matrix, (int)size, sinks.Open(), cancellation);
        }

        return new GraphFile(file.Name, (int)size)
        {
            Namings = ids is null ? [] : [new Naming("id", ids)],
            IsNumbered = ids is null || ids.RangeStart == 0 || !ids.AreNumbers,
            ListsBothDirections = true,
            ExpectedEdges = edges,
        };
    }

    // scanpy's key_added="x" stores "x_connectivities", and before anndata 0.7 graphs lay under uns.
    private static IH5Object Find(AnnDataFile file, string key)
    {
        foreach (string path in (string[])[$"obsp/{key}", $"obsp/{key}_connectivities", $"uns/neighbors/{key}", key])
        {
            IH5Object? found = Hdf5.Find(file.Root, path);
            if (found is IH5Dataset || (found is IH5Group group && group.LinkExists("indptr")))
            {
                return found;
            }
        }

        string[] keys = [.. (Hdf5.Find(file.Root, "obsp") as IH5Group)?.Children().Select(child => child.Name) ?? []];
        throw new InputException(file.Name, $"there is no graph {Wording.Quote(key)} in obsp; "
            + (keys.Length > 0
                ? $"--graph-key picks one of {Wording.List(keys)}"
                : "run scanpy.pp.neighbors before saving, or give the file with --points"));
    }

    private static void ReadDense(IH5Dataset matrix, int size, EdgeSink sink, CancellationToken cancellation)
    {
        double[] values = new double[size];
        for (int row = 0; row < size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            Hdf5.Read<double>(matrix, (long)row * size, values);
            for (int column = 0; column < size; column++)
            {
                Add(sink, row, column, values[column]);
            }
        }
    }

    // Compressed rows and compressed columns read alike, since direction does not count.
    private static void ReadSparse(
        string file, IH5Group matrix, int size, EdgeSink sink, CancellationToken cancellation)
    {
        long[] starts = Hdf5.Read<long>(matrix.Dataset("indptr"), size + 1);
        IH5Dataset indices = matrix.Dataset("indices"), data = matrix.Dataset("data");
        if (starts[0] != 0 || starts[size] > Hdf5.Length(indices)
            || Enumerable.Range(0, size).Any(row => starts[row] > starts[row + 1]))
        {
            throw new InputException(file, $"the row offsets of {Wording.Quote(matrix.Name)} are damaged");
        }

        int[] neighbours = new int[Math.Min(SliceEntries, starts[size])];
        double[] values = new double[neighbours.Length];
        int vertex = 0;
        for (long start = 0; start < starts[size]; start += SliceEntries)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(SliceEntries, starts[size] - start);
            Hdf5.Read(indices, start, neighbours.AsSpan(0, count));
            Hdf5.Read(data, start, values.AsSpan(0, count));
            for (int i = 0; i < count; i++)
            {
                while (starts[vertex + 1] <= start + i)
                {
                    vertex++;
                }

                int neighbour = (uint)neighbours[i] < (uint)size ? neighbours[i] : throw new InputException(
                    file, $"{Wording.Quote(matrix.Name)} refers to cell {neighbours[i]}, but there are {size}");
                Add(sink, vertex, neighbour, values[i]);
            }
        }
    }

    private static void Add(EdgeSink sink, int u, int v, double value)
    {
        if (value != 0)
        {
            sink.Add(u, v, (float)value, 0);
        }
    }
}
