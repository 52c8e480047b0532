using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ConsensusCluster.Benchmarks;

// scripts/benchmark asks for its synthetic inputs here.
if (args is ["write", string shape, string vertices, string prefix])
{
    Shapes.Make(shape, int.Parse(vertices, CultureInfo.InvariantCulture)).Write(prefix);
    return;
}

if (args is ["planted", .. string[] planted])
{
    PlantedFiles.Write(planted);
    return;
}

if (args is ["neighbours", .. string[] search])
{
    NeighbourDriver.Run(search);
    return;
}

Job job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
BenchmarkSwitcher.FromAssembly(typeof(Shapes).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
