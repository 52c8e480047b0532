namespace ConsensusCluster.Formats;

/// <summary>Looks for another machine's file under one folder of this machine, and nowhere else.</summary>
internal static class DataFolder
{
    private const int MostLinks = 40;

    private static readonly char[] Separators = ['/', Path.DirectorySeparatorChar];

    /// <summary>
    /// The files under the folder that a path may mean: ever shorter ends of it, since the folder
    /// may be mounted elsewhere. Links are resolved, and those that lead out of the folder are passed over.
    /// </summary>
    public static List<string> Candidates(string folder, string path)
    {
        string root = Resolve(Path.GetFullPath(folder)) ?? throw new IOException("its links form a loop");
        string inside = Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar;
        string[] steps = path.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        List<string> found = [];
        for (int skipped = 0; skipped < steps.Length; skipped++)
        {
            if (Resolve(Path.Join([root, .. steps[skipped..]])) is { } real
                && real.StartsWith(inside, StringComparison.Ordinal) && File.Exists(real) && !found.Contains(real))
            {
                found.Add(real);
            }
        }

        return found;
    }

    /// <summary>An absolute path without links, <c>.</c> or <c>..</c>; null if its links form a loop.</summary>
    public static string? Resolve(string path)
    {
        string done = Path.GetPathRoot(path)!;
        var steps = new Stack<string>(Enumerable.Reverse(path[done.Length..].Split(Separators)));
        for (int links = 0; steps.TryPop(out string? step);)
        {
            string next = step switch
            {
                "" or "." => done,
                ".." => Path.GetDirectoryName(done) ?? done,
                _ => Path.Join(done, step),
            };
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                done = next;
                continue;
            }

            if (++links > MostLinks)
            {
                return null;
            }

            string root = Path.GetPathRoot(target) ?? "";
            done = root.Length > 0 ? root : done;
            Array.ForEach([.. Enumerable.Reverse(target[root.Length..].Split(Separators))], steps.Push);
        }

        return done;
    }
}
