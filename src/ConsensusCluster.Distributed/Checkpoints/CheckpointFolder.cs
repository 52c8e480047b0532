using System.Buffers;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A job's checkpoint files, and whose they are. Each is found by a hash of what it was made from, so none can be
/// taken for another's, and searches may come in any order. The file job.checkpoint tells a foreign folder at the
/// start. Where there is none, the folder's searches are foreign unless the job's first runs or search are among them.
/// </summary>
internal sealed class CheckpointFolder
{
    private const string Foreign = "was made from other inputs or options";

    private static readonly CheckpointFormat JobFormat = new("consensus job", 1, "keep the folder's other files");

    private readonly Lock gate = new();
    private readonly Lazy<List<SavedSearch>> unclaimed;
    private byte[]? job;
    private bool isThisJobs;
    private int lastNumber;

    /// <summary>Makes the folder if need be, and checks that it takes files.</summary>
    public CheckpointFolder(string folder, ClusterLog log)
    {
        (Name, Log) = (folder, log);
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ClusterSetupException($"{folder}: cannot write checkpoints there: {error.Message}", error);
        }

        unclaimed = new(() =>
            [.. Files("search").OrderBy(file => file.Length).ThenBy(file => file, StringComparer.Ordinal)
                .Select(SavedSearch.In)]);
    }

    public string Name { get; }

    public ClusterLog Log { get; }

    /// <summary>
    /// Whether it has a search of version 1.0, which saved no runs. Resuming replaces the search's file with one of
    /// today's format, and then the files of that version's runs tell.
    /// </summary>
    public bool IsFromVersion1 =>
        unclaimed.Value is [var first, ..] && !Files("run").Any() && (first.Version == 1 || Files("v1-run").Any());

    private string JobFile => Path.Combine(Name, "job.checkpoint");

    public string FileOf(string kind, string key) => Path.Combine(Name, $"{kind}-{key}.checkpoint");

    /// <summary>Refuses a folder that is another job's, or has a damaged search.</summary>
    public void Begin(JobOutline outline)
    {
        // A job that makes no runs begins with a search, and that checks its edges too, which may still be unread.
        bool hasSearches = unclaimed.Value.Count > 0;
        if (outline.Points is null && !outline.Graphs.Any())
        {
            return;
        }

        job = Fingerprints.Of(outline);
        if (File.Exists(JobFile) && Files("*").Any())
        {
            byte[]? owner = JobFormat.Read(JobFile, (ref reader, _) => reader.ReadBytes()?.ToArray());
            isThisJobs = job.AsSpan().SequenceEqual(owner)
                ? true
                : throw new ClusterSetupException(
                    $"{JobFile}: this checkpoint {Foreign}; empty the folder to start afresh, or name another");
        }
        else if (!hasSearches)
        {
            Adopt();
        }
    }

    /// <summary>Call it before long work, so that a foreign search is not met only afterwards.</summary>
    /// <param name="isPartlySaved">Whether the folder has some of that work's results.</param>
    public void BeforeWork(bool isPartlySaved)
    {
        lock (gate)
        {
            if (!isPartlySaved)
            {
                RefuseForeignSearches();
            }
            else if (job is not null)
            {
                Adopt();
            }
        }
    }

    /// <summary>Puts a search where it was saved, if it was. Returns the action that saves it.</summary>
    /// <param name="search">The search, at its start.</param>
    /// <param name="options">The options that affect the result, in a fixed wording.</param>
    public Action Open(MedianSearch search, string options)
    {
        int version = Checkpoint.Format.Version;
        byte[] fingerprint = SearchFingerprint.Of(search, options, version);
        var ofVersion1 = new Lazy<byte[]>(() => SearchFingerprint.Of(search, options, 1));
        string file;
        lock (gate)
        {
            SavedSearch? saved = Claim(saved =>
                saved.Fingerprint.AsSpan().SequenceEqual(saved.Version == 1 ? ofVersion1.Value : fingerprint));
            file = saved is null ? NewFile(search) : Resume(search, saved.File);
            Adopt();
        }

        return () => new Checkpoint(
            version, fingerprint, search.Round, search.Converged, search.Snapshot.Membership.ToArray()).Write(file);
    }

    private IEnumerable<string> Files(string kind) => Directory.EnumerateFiles(Name, $"{kind}-*.checkpoint");

    private void Adopt()
    {
        if (!isThisJobs && job is not null)
        {
            JobFormat.Write(JobFile, (ref writer) => writer.Write(job));
        }

        isThisJobs = true;
    }

    private void RefuseForeignSearches()
    {
        if (!isThisJobs && unclaimed.Value is [var first, ..])
        {
            throw Checkpoint.Format.Refuse(first.File, Foreign);
        }
    }

    private SavedSearch? Claim(Predicate<SavedSearch> fits)
    {
        SavedSearch? saved = unclaimed.Value.Find(fits);
        unclaimed.Value.Remove(saved!);
        return saved;
    }

    private string NewFile(MedianSearch search)
    {
        RefuseForeignSearches();

        // A refinement starts from the search before it, which version 1 ended without merges.
        if (search.Problem is LabelProblem && Claim(saved => saved.Version == 1) is { } outdated)
        {
            Log("note", $"note: {outdated.File} refined a looser median than this release finds, "
                + "so that refinement starts afresh");
            return outdated.File;
        }

        string file;
        do
        {
            file = FileOf("search", $"{++lastNumber}");
        }
        while (File.Exists(file));
        return file;
    }

    private string Resume(MedianSearch search, string file)
    {
        Checkpoint saved = Checkpoint.Read(file);
        try
        {
            // A search with a cap on its rounds is finished one round short of a checkpoint that lies past the cap.
            search.Restore(saved.Round - 1, saved.Membership, converged: false);
            if (search.IsFinished)
            {
                throw Checkpoint.Format.Refuse(file, "lies past the limit on rounds");
            }

            // Version 1's last round found no single move, and is taken again to look for merges.
            if (saved is not { Version: 1, Converged: true } || search.Problem is not EdgeProblem { Merges: true })
            {
                search.Restore(saved.Round, saved.Membership, saved.Converged);
            }
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException)
        {
            throw Checkpoint.Format.Refuse(file, $"cannot be used ({error.Message.ReplaceLineEndings(" ")})");
        }

        Log("resumed", $"resumed from {file} after round {search.Round}", ("file", file), ("round", search.Round));
        return file;
    }

    private sealed record SavedSearch(string File, int Version, byte[] Fingerprint)
    {
        public static SavedSearch In(string file)
        {
            Checkpoint saved = Checkpoint.Read(file);
            return new SavedSearch(file, saved.Version, saved.Fingerprint);
        }
    }
}
