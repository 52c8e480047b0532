using System.IO.Hashing;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Distributed;

/// <summary>
/// The file of one finished detection run: the key, and the partition (see <see cref="RunPacking"/>). Every later
/// release must find it under the same key.
/// </summary>
internal static class RunCheckpoint
{
    private static readonly CheckpointFormat Format = new("consensus run", 1, "make that run again");

    /// <summary>A hash of all that decides a run, in hexadecimal.</summary>
    public static string Key(byte[] graph, DetectionRun run)
    {
        string settings =
            FormattableString.Invariant($"{run.Algorithm} {run.Seed} {run.Quality} {run.Resolution} ")
            + FormattableString.Invariant($"{run.Iterations} {run.FirstLevelOnly} {run.Sample}");
        return Convert.ToHexStringLower(XxHash128.Hash([.. graph, .. Encoding.UTF8.GetBytes(settings)]));
    }

    public static Partition Read(string file, string key, int vertexCount) => Format.Read(file, (ref reader, _) =>
        reader.ReadString() == key
            ? RunPacking.Read(ref reader, vertexCount)
            : throw new InvalidDataException("it is another run's"));

    public static void Write(string file, string key, Partition partition) => Format.Write(file, (ref writer) =>
    {
        writer.Write(key);
        RunPacking.Write(ref writer, partition);
    });
}
