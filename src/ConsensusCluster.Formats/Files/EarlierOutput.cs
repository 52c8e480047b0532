namespace ConsensusCluster.Formats;

/// <summary>
/// Tells what an earlier job left at an output's path from an input that the output would destroy. The question comes
/// up when a folder or pattern of inputs matches that path.
/// </summary>
internal static class EarlierOutput
{
    private enum Form
    {
        Foreign,

        /// <summary>An empty file, a summary or a report.</summary>
        NoPartition,
        ResultTable,
        RunTable,
        ClusterList,
    }

    /// <param name="path">The file that is there.</param>
    /// <param name="isResult">Whether the job would write a consensus to it.</param>
    /// <param name="inputs">The other files that the folder or pattern matches.</param>
    public static bool IsAt(string path, bool isResult, List<string> inputs) => FormOf(path) switch
    {
        Form.NoPartition => true,
        Form.ResultTable => !inputs.Exists(input => FormOf(input) == Form.ResultTable) || StandsApart(path, inputs),
        Form.RunTable => !isResult && StandsApart(path, inputs),
        Form.ClusterList => isResult && StandsApart(path, inputs),
        _ => false,
    };

    // Where the content could be an input's: it is not named as they are, and either they are a series or it came last.
    private static bool StandsApart(string path, List<string> inputs)
    {
        HashSet<string> series = [.. inputs.Select(FileNames.Series)];
        DateTime written = File.GetLastWriteTimeUtc(Links.Locate(path));
        return !series.Contains(FileNames.Series(path))
            && ((series.Count == 1 && inputs.Count > 1)
                || inputs.TrueForAll(input => File.GetLastWriteTimeUtc(Links.Locate(input)) < written));
    }

    private static Form FormOf(string path)
    {
        byte[] head = new byte[32];
        try
        {
            if (FileIdentity.Of(path) is null)
            {
                return Form.Foreign;
            }

            using FileStream file = new(Links.Locate(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            Array.Resize(ref head, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Form.Foreign;
        }

        string text = Token.Decode(head).Replace('\t', ',');
        return text switch
        {
            "" or ['{', '\n' or '\r', ..] => Form.NoPartition,
            _ when Starts("<!DOCTYPE") => Form.NoPartition,
            _ when Starts("vertex,cluster,confidence") => Form.ResultTable,
            _ when Starts("vertex,") => Form.RunTable,
            _ => FileNames.IsClusterList(path) ? Form.ClusterList : Form.Foreign,
        };

        bool Starts(string start) => text.StartsWith(start, StringComparison.OrdinalIgnoreCase);
    }
}
