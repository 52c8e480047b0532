namespace ConsensusCluster.Formats;

/// <summary>Extensions and wildcards.</summary>
internal static class FileNames
{
    /// <summary>The extension in lower case, looking past <c>.gz</c>.</summary>
    public static string Extension(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path)
            .ToLowerInvariant();

    /// <summary>
    /// Whether a name ends in <c>.soln</c> or, as pamcon names the results of groups, <c>.soln-1</c>.
    /// </summary>
    public static bool IsClusterList(string path) => Extension(path).StartsWith(".soln", StringComparison.Ordinal);

    /// <summary>A file's name without its digits, which <c>run1.csv</c> and <c>run2.csv</c> share.</summary>
    public static string Series(string path) =>
        string.Concat(Path.GetFileName(path).Where(letter => !char.IsAsciiDigit(letter)));

    /// <summary>Refuses a folder that is a Zarr store.</summary>
    public static void RefuseZarr(string folder)
    {
        if (Extension(Path.TrimEndingDirectorySeparator(folder)) == ".zarr"
            || Links.IsFile(Path.Join(folder, ".zgroup")) || Links.IsFile(Path.Join(folder, "zarr.json")))
        {
            throw new InputException(folder,
                "this is a Zarr store, which is not read; convert it with anndata.read_zarr(path).write_h5ad(file)");
        }
    }

    public static bool HasWildcard(string text) => text.AsSpan().IndexOfAny('*', '?', '[') >= 0;

    /// <summary>Matches as a shell does, with <c>*</c>, <c>?</c> and <c>[0-9]</c>.</summary>
    public static bool Matches(string pattern, string name)
    {
        int p = 0, n = 0, afterStar = -1, resume = 0;
        while (n < name.Length)
        {
            if (p < pattern.Length && pattern[p] == '*')
            {
                (afterStar, resume) = (++p, n);
            }
            else if (p < pattern.Length && MatchOne(pattern.AsSpan(p), name[n]) is > 0 and int length)
            {
                (p, n) = (p + length, n + 1);
            }
            else if (afterStar >= 0)
            {
                (p, n) = (afterStar, ++resume);
            }
            else
            {
                return false;
            }
        }

        return pattern.AsSpan(p).TrimStart('*').IsEmpty;
    }

    /// <summary>How much of the pattern one letter uses up; 0 if it does not match.</summary>
    private static int MatchOne(ReadOnlySpan<char> pattern, char letter)
    {
        int close = pattern[0] == '[' ? pattern.IndexOf(']') : -1;
        if (close < 2)
        {
            return pattern[0] == '?' || pattern[0] == letter ? 1 : 0;
        }

        bool negated = pattern[1] is '!' or '^', found = false;
        for (int i = negated ? 2 : 1; i < close; i++)
        {
            char low = pattern[i], high = i + 2 < close && pattern[i + 1] == '-' ? pattern[i += 2] : low;
            found |= letter >= low && letter <= high;
        }

        return found != negated ? close + 1 : 0;
    }
}
