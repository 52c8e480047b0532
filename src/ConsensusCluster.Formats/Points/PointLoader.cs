using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads points, such as cells by markers, from one file or from a file for each sample.</summary>
public static class PointLoader
{
    /// <summary>Reads the points, and compensates and transforms them as the request says.</summary>
    /// <exception cref="InputException">
    /// A file is missing or faulty, the files do not belong together, or they cannot fit in memory.
    /// </exception>
    /// <exception cref="ArgumentException">The request names no file, or its cofactor is negative.</exception>
    public static LoadedPoints Load(PointRequest request, CancellationToken cancellation = default)
    {
        if (request.Arcsinh is { } cofactor and not 0)
        {
            PointTransforms.CheckCofactor(cofactor);
        }

        var parallelism = new Parallelism(request.Threads, cancellation);
        PointFile[] files = [.. FilesOf(request).Select(path => Open(path, request, cancellation))];
        CheckKinds(files, request);
        var findings = new List<Finding>();
        FeatureChoice choice = FeatureChoice.Make(files, request, findings);
        CytometryScale? scale = files[0] is FcsFile ? new CytometryScale([.. files.Cast<FcsFile>()], choice) : null;
        var study = new Study(files, choice, request, parallelism);
        var points = new PointSet(study.Values, choice.Names);
        VertexIds ids = study.Ids(findings);
        findings.AddRange(FindingsOf(files));
        if (scale is not null)
        {
            findings.AddRange(scale.Apply(study.Values, request.Arcsinh, parallelism));
        }
        else
        {
            findings.AddRange(FeatureAudit.Of(points, ids, wereChosen: request.Features.Count > 0));
            Transform(study.Values, points.Dimensions, request.Arcsinh, findings, parallelism);
        }

        if (request.Standardize)
        {
            PointTransforms.Standardize(study.Values, points.Dimensions, parallelism);
            findings.Add(InputFindings.Standardized());
        }

        return new LoadedPoints
        {
            Points = points,
            Ids = ids,
            Samples = study.Samples(),
            Labels = study.Labels(),
            Findings = findings,
        };
    }

    /// <summary>Every file that <see cref="Load"/> would read, with folders replaced by their FCS files.</summary>
    internal static IReadOnlyList<string> FilesOf(PointRequest request)
    {
        string[] paths = [.. request.Files.SelectMany(path => Directory.Exists(path) ? FcsFilesIn(path) : [path])];
        var seen = new HashSet<object>();
        if (Array.Find(paths, path => !seen.Add((object?)FileIdentity.Of(path) ?? path)) is { } repeated)
        {
            throw new InputException(ByteSource.NameOf(repeated), "it is given twice");
        }

        return paths.Length > 0 ? paths : throw Refusal.Of($"{Setting.Option("points")} names no file");
    }

    private static string[] FcsFilesIn(string folder)
    {
        string[] paths;
        try
        {
            paths = Array.FindAll(Directory.GetFiles(folder), path =>
                FileNames.Extension(path) is ".fcs" or ".lmd" && !Path.GetFileName(path).StartsWith('.'));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(folder, "the folder cannot be listed", error);
        }

        Array.Sort(paths, (a, b) => NaturalOrder.Compare(Token.Encode(a), Token.Encode(b)));
        return paths.Length > 0 ? paths : throw new InputException(folder, "it has no FCS files; name the files");
    }

    private static PointFile Open(string path, PointRequest request, CancellationToken cancellation)
    {
        var bytes = new PointBytes(path);
        return bytes.Kind switch
        {
            PointFormat.Fcs => new FcsFile(bytes, request.Compensate),
            PointFormat.NumPy => new NumPyFile(bytes),
            PointFormat.Parquet => ParquetFile.Open(bytes, request),
            PointFormat.AnnData => AnnDataPoints.Open(bytes, request),
            _ => new TextPoints(bytes, request, cancellation),
        };
    }

    private static void CheckKinds(PointFile[] files, PointRequest request)
    {
        if (Array.Find(files, file => file is FcsFile != files[0] is FcsFile) is { } odd)
        {
            throw new InputException(odd.Name, $"it cannot be a sample beside {files[0].Name}: "
                + "only FCS files are compensated and transformed, so give files of one kind");
        }

        if (request.Key is not null && Array.Find(files, file => file is not AnnDataPoints) is { } plain)
        {
            throw new InputException(plain.Name, "--points-key picks a matrix of an AnnData file, and this is none");
        }
    }

    private static void Transform(
        Memory<float> values, int features, double? cofactor, List<Finding> findings, Parallelism parallelism)
    {
        if (cofactor > 0)
        {
            PointTransforms.Arcsinh(values, [.. Enumerable.Repeat(cofactor.Value, features)], parallelism);
            findings.Add(InputFindings.Transformed(cofactor.Value));
        }
    }

    // The samples of a study mostly say the same, which is then said once.
    private static IEnumerable<Finding> FindingsOf(PointFile[] files) => files
        .SelectMany(file => file.Findings, (file, finding) => (file.Name, Finding: finding))
        .GroupBy(said => said.Finding.Text)
        .Select(same => same.First().Finding.About(same.Count() == 1
            ? same.First().Name
            : $"{same.First().Name} and {Words.Count(same.Count() - 1, "other file")}"));
}
