using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using ConsensusCluster.Core;

namespace ConsensusCluster.Benchmarks;

/// <summary>
/// Times calls on points in memory for scripts/benchmark-neighbours, and prints a line of JSON for each.
/// </summary>
internal static class NeighbourDriver
{
    /// <param name="args">
    /// <c>search</c>, <c>consensus</c> or <c>scan</c>; a file of bare floats; the features of a point; the threads of
    /// each call, with commas between; and a file for the neighbours that the last search found.
    /// </param>
    public static void Run(string[] args)
    {
        PointSet points = Read(args[1], int.Parse(args[2], CultureInfo.InvariantCulture));
        foreach (int threads in args[3].Split(',').Select(count => int.Parse(count, CultureInfo.InvariantCulture)))
        {
            GC.Collect();
            long held = Environment.WorkingSet, start = Stopwatch.GetTimestamp();
            TimeSpan used = Environment.CpuUsage.TotalTime;
            NeighbourResult found = NeighbourSearch.Run(points, new() { Threads = threads });
            if (args[0] == "consensus")
            {
                ConsensusPipeline.Run(found.ToGraph(threads), [], new() { Search = new() { Threads = threads } });
            }
            else if (args[0] == "scan")
            {
                ScaleScan.Run(found.ToGraph(threads), new() { Points = points, Threads = threads });
            }

            Console.WriteLine(JsonSerializer.Serialize(new
            {
                wall = Stopwatch.GetElapsedTime(start).TotalSeconds,
                processor = (Environment.CpuUsage.TotalTime - used).TotalSeconds,
                peak_mb = (Process.GetCurrentProcess().PeakWorkingSet64 - held) / 1e6,
            }));
            File.WriteAllBytes(args[4], MemoryMarshal.AsBytes(found.AllNeighbours.AsSpan()));
        }
    }

    private static PointSet Read(string path, int features)
    {
        using FileStream file = File.OpenRead(path);
        float[] values = new float[file.Length / sizeof(float)];
        foreach (int start in Enumerable.Range(0, (values.Length >> 20) + 1).Select(piece => piece << 20))
        {
            file.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan(start, Math.Min(1 << 20, values.Length - start))));
        }

        return new PointSet(values, [.. Enumerable.Range(0, features).Select(feature => $"{feature}")]);
    }
}
