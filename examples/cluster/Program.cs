using ConsensusCluster.Core;
using ConsensusCluster.Distributed;
using ConsensusCluster.Formats;

// A coordinator and a worker in one program, over TLS. In practice each has a machine, and a copy of the certificates.
NodeCertificates certificates = Directory.Exists("certs")
    ? NodeCertificates.Load("certs")
    : NodeCertificates.Create("certs");
var node = new NodeOptions { Certificates = certificates, Log = (_, message, _) => Console.Error.WriteLine(message) };
using var coordinator = new ClusterHost(node with { Listen = new HostPort("127.0.0.1", 0) }, workers: 1);

using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(5));
var worker = new WorkerNode(coordinator.Address, node);
Task working = Task.Factory.StartNew(() => worker.Run(stop.Token), TaskCreationOptions.LongRunning);

// This is `consensus run --graph examples/graph.edges --listen ... --checkpoint saved`: the worker makes 16 runs.
LoadedInputs inputs = InputLoader.Load(new InputRequest { Graph = "examples/graph.edges" });
PipelineResult result = ConsensusPipeline.Run(
    inputs.Graph, [], host: coordinator.WithCheckpoints("saved"), cancellation: stop.Token);
ResultWriter.Write("cluster.tsv", result.Main.Partition, inputs.Ids);

stop.Cancel();
await working;
