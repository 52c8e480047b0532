namespace ConsensusCluster.Formats;

/// <summary>Looks for another machine's file under one folder of this machine, and nowhere else.</summary>
internal static class DataFolder
{
    private static readonly char[] Separators = ['/', Path.DirectorySeparatorChar];

    /// <summary>
    /// The files under the folder that a path may mean: ever shorter ends of it, since the folder
    /// may be mounted elsewhere. Links are resolved, and those that lead out of the folder are passed over.
    /// </summary>
    public static List<string> Candidates(string folder, string path)
    {
        string root = Links.Resolve(folder);
        string inside = Path.EndsInDirectorySeparator(root) ? root : root + Path.DirectorySeparatorChar;
        string[] steps = path.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        List<string> found = [];
        for (int skipped = 0; skipped < steps.Length; skipped++)
        {
            string real = Links.Resolve(Path.Join([root, .. steps[skipped..]]));
            if (real.StartsWith(inside, StringComparison.Ordinal) && File.Exists(real) && !found.Contains(real))
            {
                found.Add(real);
            }
        }

        return found;
    }
}
