using System.IO.Enumeration;
using System.Numerics;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>A matrix in the caller's memory, with a row for each vertex and a column for each feature.</summary>
internal sealed unsafe record PointArrays
{
    // So many rows of a matrix in column order stay in the cache while they are turned.
    private const int RowsPerSlice = 1024;

    /// <summary>As float32, float64 or int32, in which the least number is R's NA.</summary>
    public required ForeignArray Values { get; init; }

    public int Columns { get; init; }

    /// <summary>Whether the values go down the columns, as in R, and not along the rows.</summary>
    public bool ByColumn { get; init; }

    /// <summary>Each column's name. Without them, columns go by their positions.</summary>
    public string[]? Features { get; init; }

    /// <summary>The columns of the user's table that held no numbers, and so are not among the values.</summary>
    public string[]? TextColumns { get; init; }

    /// <summary>Where they were found, if the user gave only the graph that was made of them.</summary>
    public string? Behind { get; init; }

    /// <summary>A copy, since an outcome outlives the caller's arrays. Null if a graph must do without.</summary>
    public PointSet? Read(
        int rows, string[]? patterns, int firstPosition, Parallelism parallelism, List<Finding> findings)
    {
        if (Values.Length != (long)rows * Columns)
        {
            throw Refusal.Of($"there are {Words.Count(Values.Length / Columns, "point")} for {Words.Vertices(rows)}");
        }

        string[] names = Features ?? [.. Enumerable.Range(firstPosition, Columns).Select(column => $"{column}")];
        int[] columns = Pick(names, patterns);
        string[] features = [.. columns.Select(column => names[column])];
        if (Behind is null)
        {
            string leftOut = TextColumns is [_, ..] ? $"; left out {Words.Examples(TextColumns)} (no numbers)" : "";
            findings.Add(Finding.Note(
                "features", $"took {Words.Count(features.Length, "feature")} ({Words.Examples(features)}){leftOut}"));
        }

        try
        {
            PointLimits.Check(rows, columns.Length);
            var points = new PointSet(Copy(rows, columns, parallelism), features);
            PointChecks.RequireFinite(points, parallelism);
            return points;
        }
        catch (ArgumentException fault) when (Behind is not null && Refusal.PhraseOf(fault) is { } cause)
        {
            findings.Add(Finding.Warning("points_not_used", $"went by the graph alone, since in {Behind} {cause}"));
            return null;
        }
    }

    private static int[] Pick(string[] names, string[]? patterns)
    {
        IEnumerable<int> all = Enumerable.Range(0, names.Length);
        ILookup<bool, string> excludes = (patterns ?? []).ToLookup(text => text is ['!', ..] && !names.Contains(text));
        IEnumerable<int> taken = excludes[false].Any() ? excludes[false].SelectMany(Matches) : all;
        int[] columns = [.. taken.Except(excludes[true].SelectMany(pattern => Matches(pattern[1..]))).Order()];
        return columns.Length > 0 ? columns : throw Refusal.Of("the points have no column of numbers");

        int[] Matches(string pattern)
        {
            int[] found = names.Contains(pattern)
                ? [Array.IndexOf(names, pattern)]
                : [.. all.Where(column => FileSystemName.MatchesSimpleExpression(pattern, names[column], false))];
            return found.Length > 0 ? found : throw Refusal.Of(
                $"{Setting.Option("features", pattern)} matches no column of numbers ({Words.Examples(names)})");
        }
    }

    private float[] Copy(int rows, int[] columns, Parallelism parallelism)
    {
        float[] copy = GC.AllocateUninitializedArray<float>(rows * columns.Length);
        Action<float[], int[], int, int, int> copyRows = Values.Type switch
        {
            "float32" => CopyRows<float>,
            "float64" => CopyRows<double>,
            _ => CopyRows<int>,
        };
        parallelism.ForSlices(rows, RowsPerSlice, (start, end) => copyRows(copy, columns, rows, start, end));
        return copy;
    }

    private void CopyRows<T>(float[] copy, int[] columns, int rows, int start, int end)
        where T : unmanaged, INumber<T>
    {
        T* values = Values.Pointer<T>();
        (long rowStep, long columnStep) = ByColumn ? (1, rows) : (Columns, 1);
        for (int row = start, at = start * columns.Length; row < end; row++)
        {
            foreach (int column in columns)
            {
                T value = values[(row * rowStep) + (column * columnStep)];
                copy[at++] = value is int.MinValue ? float.NaN : float.CreateTruncating(value);
            }
        }
    }
}
