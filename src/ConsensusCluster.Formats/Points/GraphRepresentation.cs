using ConsensusCluster.Core;
using PureHDF;

namespace ConsensusCluster.Formats;

/// <summary>The points from which scanpy built the graph of an AnnData file.</summary>
/// <param name="Points">A point for each cell, in the file's order.</param>
/// <param name="Key">Their matrix: a key of <c>obsm</c>, or <c>X</c>.</param>
/// <param name="Metric"><c>euclidean</c>, <c>cosine</c> or <c>correlation</c>.</param>
internal sealed record GraphRepresentation(PointSet Points, string Key, string Metric)
{
    /// <summary>scanpy takes <c>X</c> itself up to so many variables, and principal components beyond.</summary>
    private const int MostPlainVariables = 50;

    /// <summary>
    /// Reads the points behind the request's graph. Null if it is no AnnData file, if the file does not say how the
    /// graph was made, or if those points are gone or unusable.
    /// </summary>
    public static GraphRepresentation? Read(InputRequest request, CancellationToken cancellation = default)
    {
        if (request.Graph is not { } path || FileIdentity.Of(path) is null)
        {
            return null;
        }

        var bytes = new PointBytes(path);
        if (bytes.Kind != PointFormat.AnnData
            || AnnDataPoints.Use(bytes, request, file => RecipeOf(file, request.GraphKey)) is not { } recipe)
        {
            return null;
        }

        try
        {
            var points = new PointRequest
            {
                Files = [path],
                Key = recipe.Key,
                IdColumn = "none",
                MemoryLimit = request.MemoryLimit,
            };
            PointFile matrix = AnnDataPoints.Open(bytes, points);
            string[] names =
                [.. matrix.Columns.Where(column => column.IsNumeric).Take(recipe.Columns).Select(c => c.Name)];
            var choice = new FeatureChoice(names, [[.. Enumerable.Range(0, names.Length)]]);
            var study = new Study([matrix], choice, points, new Parallelism(request.Threads, cancellation));
            return new GraphRepresentation(new PointSet(study.Values, names), recipe.Key, recipe.Metric);
        }
        catch (InputException)
        {
            // The graph was asked for, and it can be scanned alone.
            return null;
        }
    }

    /// <summary>
    /// The same, with a point for each of the graph's vertices. Their order is not the file's where cells are named by
    /// numbers, or where partitions list them in another.
    /// </summary>
    public static GraphRepresentation? Read(InputRequest request, VertexIds vertices, CancellationToken cancellation)
    {
        if (Read(request, cancellation) is not { } found || found.Points.Count != vertices.Count)
        {
            return null;
        }

        IdList? cells = AnnDataPoints.Use(new PointBytes(request.Graph!), request, file => file.Ids());
        int[] rows = cells is null ? [] : vertices.List.PositionsIn(cells);
        if (rows.Contains(-1))
        {
            return null;
        }

        return rows.Index().All(row => row.Item == row.Index)
            ? found
            : found with { Points = found.Points.Select(rows) };
    }

    private static Recipe? RecipeOf(AnnDataFile file, string? graphKey)
    {
        const string Suffix = "_connectivities";
        string name = graphKey is null or "connectivities" ? "neighbors" : graphKey.Replace(Suffix, "");

        // BBKNN picks neighbours batch by batch, so its graph bridges the valleys that its points still have.
        if (AnnDataPoints.At(file.Root, "uns", name, "params") is not IH5Group settings || settings.LinkExists("bbknn"))
        {
            return null;
        }

        string metric = Setting(settings, "metric") ?? "euclidean";
        int? components = int.TryParse(Setting(settings, "n_pcs"), out int count) ? count : null;
        bool takesComponents = components != 0
            && AnnDataPoints.Variables(file)?.Length is not (> 0 and <= MostPlainVariables);
        string key = Setting(settings, "use_rep")
            ?? (takesComponents ? AnnDataPoints.Components : AnnDataPoints.Expression);
        int columns = key != AnnDataPoints.Expression && components > 0 ? components.Value : int.MaxValue;
        return metric is "euclidean" or "cosine" or "correlation" ? new Recipe(key, columns, metric) : null;
    }

    /// <summary>A scalar, which old files keep as an array of one.</summary>
    private static string? Setting(IH5Group settings, string name) => AnnDataPoints.At(settings, name) switch
    {
        IH5Dataset { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text =>
            text.Read<string[]>()[0],
        IH5Dataset { Type: { Class: H5DataTypeClass.FixedPoint, Size: sizeof(long) } } whole =>
            $"{whole.Read<long[]>()[0]}",
        IH5Dataset { Type: { Class: H5DataTypeClass.FixedPoint, Size: sizeof(int) } } whole =>
            $"{whole.Read<int[]>()[0]}",
        _ => null,
    };

    private sealed record Recipe(string Key, int Columns, string Metric);
}
