using ConsensusCluster.Core;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Distributed;

/// <summary>
/// A job's checkpoint files. Its searches come in a fixed order, so the n-th has the file search-n.checkpoint.
/// </summary>
internal sealed class CheckpointFolder
{
    private readonly string folder;
    private readonly ClusterLog log;
    private int searches;
    private bool isThisJobs;

    /// <summary>Makes the folder if need be, and checks that it takes files.</summary>
    public CheckpointFolder(string folder, ClusterLog log)
    {
        (this.folder, this.log) = (folder, log);
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new ClusterSetupException($"{folder}: cannot write checkpoints there: {error.Message}", error);
        }
    }

    /// <summary>Puts the job's next search where it was saved, if it was. Returns the action that saves it.</summary>
    /// <param name="search">The search, at its start.</param>
    /// <param name="options">The options that affect the result, in a fixed wording.</param>
    public Action Open(MedianSearch search, string options)
    {
        string file = Path.Combine(folder, $"search-{++searches}.checkpoint");
        byte[] fingerprint = SearchFingerprint.Of(search, options, Checkpoint.CurrentVersion);
        if (File.Exists(file))
        {
            Resume(search, file, version =>
                version == Checkpoint.CurrentVersion ? fingerprint : SearchFingerprint.Of(search, options, version));
        }

        return () =>
            Save(
                new(
                    Checkpoint.CurrentVersion, fingerprint, search.Round, search.Converged,
                    search.Snapshot.Membership.ToArray()),
                file);
    }

    private static void Save(Checkpoint checkpoint, string file)
    {
        try
        {
            AtomicFile.Write(file, checkpoint.WriteTo);
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            throw new ClusterException($"cannot save the checkpoint: {error.Message}", error);
        }
    }

    private void Resume(MedianSearch search, string file, Func<int, byte[]> fingerprintOfVersion)
    {
        try
        {
            Checkpoint saved = Checkpoint.Read(File.ReadAllBytes(file));
            if (!saved.Fingerprint.AsSpan().SequenceEqual(fingerprintOfVersion(saved.Version)))
            {
                // A refinement starts from the search before it, which version 1 ended without merges.
                if (saved.Version == 1 && isThisJobs && search.Problem is LabelProblem)
                {
                    log("note", $"note: {file} refined a looser median than this release finds, "
                        + "so that refinement starts afresh");
                    return;
                }

                throw new InvalidDataException("was made from other inputs or options");
            }

            // A search with a cap on its rounds is finished one round short of a checkpoint that lies past the cap.
            search.Restore(saved.Round - 1, saved.Membership, converged: false);
            if (search.IsFinished)
            {
                throw new InvalidDataException("lies past the limit on rounds");
            }

            // Version 1's last round found no single move, and is taken again to look for merges.
            if (saved is not { Version: 1, Converged: true } || search.Problem is not EdgeProblem { Merges: true })
            {
                search.Restore(saved.Round, saved.Membership, saved.Converged);
            }

            isThisJobs = true;
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException or IOException
            or UnauthorizedAccessException)
        {
            string fault = error is InvalidDataException
                ? error.Message
                : $"cannot be used ({error.Message.ReplaceLineEndings(" ")})";
            throw new ClusterSetupException(
                $"{file}: this checkpoint {fault}; delete it to start afresh, or name another folder", error);
        }

        log("resumed", $"resumed from {file} after round {search.Round}", ("file", file), ("round", search.Round));
    }
}
