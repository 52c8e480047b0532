using System.ComponentModel;
using System.Globalization;

namespace ConsensusCluster.Formats;

/// <summary>The files that a job will write. None may be one of its inputs, or another of its outputs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record JobOutputs
{
    /// <summary>The file of the consensus, or <c>-</c> for standard output.</summary>
    public string? Result { get; init; }

    /// <summary>
    /// Whether the results of groups may be written beside <see cref="Result"/>, as <c>out.group-1.tsv</c> or
    /// <c>out.soln-1</c>. Folders and patterns pass over those of an earlier job either way.
    /// </summary>
    public bool WritesGroups { get; init; }

    /// <summary>Every other file or folder that is written, such as the summary, the report and saved runs.</summary>
    public IReadOnlyList<string> Others { get; init; } = [];

    /// <summary>Refuses an output that is one of the inputs or another output. <c>-</c> is standard input.</summary>
    /// <exception cref="InputException">Writing an output would lose another file of the job.</exception>
    public void Check(IEnumerable<string> inputs)
    {
        var written = new Dictionary<FileIdentity, Output>();
        foreach (Output output in List().Where(output => output.IsWritten))
        {
            // Streams add to what is there, so several may share a file.
            if (!written.TryAdd(output.Identity, output)
                && !(Links.IsStream(output.Path) && Links.IsStream(written[output.Identity].Path)))
            {
                throw Clash(output, "output", written[output.Identity].Name);
            }
        }

        foreach (string input in written.Count == 0 ? [] : inputs)
        {
            if (FileIdentity.Of(input == "-" ? "/dev/stdin" : input) is { } identity
                && written.TryGetValue(identity, out Output? output))
            {
                throw Clash(output, "input", input == "-" ? "on standard input" : input);
            }
        }
    }

    /// <summary>
    /// The outputs that are files, with those files of groups that exist or are named for another use.
    /// </summary>
    internal List<Output> List()
    {
        var outputs = new List<Output>();
        if (Result is not null)
        {
            Add(Result, isResult: true, isWritten: true);
            foreach (string group in GroupFiles(Result))
            {
                Add(group, isResult: true, WritesGroups);
            }
        }

        foreach (string other in Others)
        {
            Add(other, isResult: false, isWritten: true);
        }

        return outputs;

        void Add(string path, bool isResult, bool isWritten)
        {
            if (FileIdentity.Of(path == "-" ? "/dev/stdout" : path) is { } identity)
            {
                outputs.Add(new Output(path, identity, isResult, isWritten));
            }
        }
    }

    private static InputException Clash(Output output, string use, string other) => new(output.Name,
        $"is named for two purposes: it is also the {use} {other}, which writing it would lose; choose another name");

    // The number of groups is not known yet, so every number that a name nearby suggests is tried.
    private IEnumerable<string> GroupFiles(string result)
    {
        string? folder = Links.IsStream(result) || result.Length == 0
            ? null : Path.GetDirectoryName(Path.GetFullPath(Links.Locate(result)));
        if (!Directory.Exists(folder))
        {
            return [];
        }

        string name = Path.GetFileName(result), extension = Path.GetExtension(result);
        string[] nearby =
            [.. Directory.EnumerateFiles(folder, "*", new EnumerationOptions { AttributesToSkip = 0 }), .. Others];
        return Numbered($"{name[..^extension.Length]}.group-", extension).Concat(Numbered($"{name}-", ""));

        IEnumerable<string> Numbered(string prefix, string suffix) => nearby
            .Select(path => Path.GetFileName(path))
            .Where(other => other.Length > prefix.Length + suffix.Length
                && other.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
                && other.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
            .Select(other => other[prefix.Length..^suffix.Length])
            .Where(number => int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out _))
            .Distinct()
            .Select(number => result[..^name.Length] + prefix + number + suffix);
    }

    /// <summary>One output.</summary>
    /// <param name="Path">Its path as the user gave it.</param>
    /// <param name="Identity">Its file.</param>
    /// <param name="IsResult">Whether it holds a consensus.</param>
    /// <param name="IsWritten">Whether this job may write it, and not only an earlier one.</param>
    internal sealed record Output(string Path, FileIdentity Identity, bool IsResult, bool IsWritten)
    {
        public string Name => Path == "-" ? "standard output" : Path;
    }
}
