using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>A job's checkpoint files. Its searches come in a fixed order, so the n-th has the file search-n.checkpoint.</summary>
internal sealed class CheckpointFolder
{
    private readonly string folder;
    private readonly ClusterLog log;
    private int searches;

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
    public Action Open(MedianSearch search, byte[] fingerprint)
    {
        string file = Path.Combine(folder, $"search-{++searches}.checkpoint");
        if (File.Exists(file))
        {
            Resume(search, file, fingerprint);
        }

        return () => Save(new Checkpoint(fingerprint, search.Round, search.Converged, search.Snapshot.Membership.ToArray()), file);
    }

    private static void Save(Checkpoint checkpoint, string file)
    {
        string draft = file + ".tmp";
        try
        {
            using (FileStream stream = File.Create(draft))
            {
                checkpoint.WriteTo(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, file, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ClusterException($"{file}: cannot save the checkpoint: {error.Message}", error);
        }
    }

    private void Resume(MedianSearch search, string file, byte[] fingerprint)
    {
        try
        {
            Checkpoint saved = Checkpoint.Read(File.ReadAllBytes(file));
            if (!saved.Fingerprint.AsSpan().SequenceEqual(fingerprint))
            {
                throw new InvalidDataException("was made from other inputs or options");
            }

            // A search with a cap on its rounds is finished one round short of a checkpoint that lies past the cap.
            search.Restore(saved.Round - 1, saved.Membership, converged: false);
            if (search.IsFinished)
            {
                throw new InvalidDataException("lies past the limit on rounds");
            }

            search.Restore(saved.Round, saved.Membership, saved.Converged);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentOutOfRangeException or IOException or UnauthorizedAccessException)
        {
            string fault = error is InvalidDataException ? error.Message : $"cannot be used ({error.Message.ReplaceLineEndings(" ")})";
            throw new ClusterSetupException($"{file}: this checkpoint {fault}; delete it to start afresh, or name another folder", error);
        }

        log("resumed", $"resumed from {file} after round {search.Round}", ("file", file), ("round", search.Round));
    }
}
