using System.Diagnostics;
using System.Reflection;
using DotNetty.Buffers;
using DotNetty.Common;

namespace ConsensusCluster.Distributed.Tests;

/// <summary>
/// What the runtime and DotNetty made of <see cref="ClusterHost.TuneProcess"/>. They read their switches once, so this
/// assembly runs as a program to find out.
/// </summary>
internal sealed record ProcessSwitches(int PoolSpins, int BufferBlockBytes, string LeakDetection)
{
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    public static ProcessSwitches OfNewProcess(bool tuned)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = new ProcessStartInfo(dotnet, [typeof(ProcessSwitches).Assembly.Location, $"{tuned}"])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        string[] words = process.StandardOutput.ReadToEnd().Split(' ');
        return new(int.Parse(words[0], provider: null), int.Parse(words[1], provider: null), words[2]);
    }

    public static void Main(string[] arguments)
    {
        if (bool.Parse(arguments[0]))
        {
            ClusterHost.TuneProcess();
        }

        object semaphore = Type.GetType("System.Threading.PortableThreadPool+WorkerThread", throwOnError: true)!
            .GetField("s_semaphore", Hidden)!.GetValue(null)!;
        int spins = (int)semaphore.GetType().GetField("_spinCount", Hidden)!.GetValue(semaphore)!;
        int blockBytes = PooledByteBufferAllocator.Default.Metric.ChunkSize;
        Console.Write($"{spins} {blockBytes} {ResourceLeakDetector.Level}");
    }
}
