using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace ConsensusCluster.Benchmarks;

/// <summary>
/// Writes a large graph with planted communities, and partitions of it, in constant memory. Vertex v lies in community
/// v modulo their number, so neighbours are far apart in the file, and most edges join two ranges.
/// </summary>
internal static class PlantedFiles
{
    public const string Usage = "planted graph VERTICES EDGES FILE | planted partitions VERTICES K much|little PREFIX";

    private const int CommunitySize = 5000;

    /// <summary>Does what the arguments after "planted" say.</summary>
    public static void Write(string[] arguments)
    {
        switch (arguments)
        {
            case ["graph", string vertices, string edges, string file]:
                WriteGraph(Communities(vertices), long.Parse(edges, CultureInfo.InvariantCulture), file);
                break;
            case ["partitions", string vertices, string inputs, "much" or "little", string prefix]:
                Parallel.For(0, int.Parse(inputs, CultureInfo.InvariantCulture), input =>
                    WritePartition(Communities(vertices), input, arguments[3] == "much", $"{prefix}.{input}"));
                break;
            default:
                throw new ArgumentException(Usage);
        }
    }

    private static int Communities(string vertices) =>
        Math.DivRem(int.Parse(vertices, CultureInfo.InvariantCulture), CommunitySize) is ( > 1 and int count, 0)
            ? count
            : throw new ArgumentException($"The vertices must make two or more whole communities of {CommunitySize}.");

    // A vertex's j-th edge leads ahead by a step from the j-th of disjoint intervals, so no edge comes twice.
    // Every tenth leaves the community.
    private static void WriteGraph(int communities, long edges, string file)
    {
        long vertices = (long)communities * CommunitySize;
        long each = edges / vertices, width = each == 0 ? 0 : ((CommunitySize / 2) - 1) / each;
        if (width == 0 || edges % vertices != 0)
        {
            throw new ArgumentException($"The edges must be 1 to {(CommunitySize / 2) - 1} whole times the vertices.");
        }

        using var output = new NumberFile(file);
        output.Write($"%%MatrixMarket matrix coordinate pattern symmetric\n{vertices} {vertices} {edges}\n");
        for (long vertex = 0; vertex < vertices; vertex++)
        {
            for (int j = 0; j < each; j++)
            {
                ulong dice = Hash((ulong)((vertex * each) + j));
                long step = communities * (1 + (j * width) + Below(dice, width));
                step += j % 10 == 9 ? 1 + Below(dice >> 32, communities - 1) : 0;
                long other = vertex + step - (vertex + step >= vertices ? vertices : 0);
                output.Write(Math.Max(vertex, other) + 1, ' ');
                output.Write(Math.Min(vertex, other) + 1, '\n');
            }
        }
    }

    // Where much folds, 2% of the vertices waver between two communities, as in runs of one algorithm.
    // Where little does, 15% of each input's labels are random, so most vertices have a signature of their own.
    private static void WritePartition(int communities, int input, bool muchFolds, string file)
    {
        using var output = new NumberFile(file);
        for (long vertex = 0; vertex < (long)communities * CommunitySize; vertex++)
        {
            ulong dice = Hash(((ulong)(input + 1) << 40) + (ulong)vertex);
            long label = vertex % communities;
            if (muchFolds && Below(Hash(~(ulong)vertex), 100) < 2 && Below(dice, 100) < 40)
            {
                label = (label + 1) % communities;
            }
            else if (!muchFolds && Below(dice, 100) < 15)
            {
                label = Below(dice >> 32, communities);
            }

            output.Write(label, '\n');
        }
    }

    private static long Below(ulong dice, long limit) => (long)(((uint)dice * (ulong)limit) >> 32);

    // SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Hash(ulong value)
    {
        value = (value + 1) * 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    private sealed class NumberFile(string path) : IDisposable
    {
        private const int LongestNumber = 21;

        private readonly FileStream stream = new(path, FileMode.Create, FileAccess.Write, FileShare.None, 0);
        private readonly byte[] buffer = new byte[1 << 20];
        private int used;

        public void Write(string text) => used += Encoding.ASCII.GetBytes(text, buffer.AsSpan(used));

        public void Write(long number, char separator)
        {
            if (used > buffer.Length - LongestNumber)
            {
                Flush();
            }

            Utf8Formatter.TryFormat((uint)number, buffer.AsSpan(used), out int length);
            buffer[used + length] = (byte)separator;
            used += length + 1;
        }

        public void Dispose()
        {
            Flush();
            stream.Dispose();
        }

        private void Flush()
        {
            stream.Write(buffer, 0, used);
            used = 0;
        }
    }
}
