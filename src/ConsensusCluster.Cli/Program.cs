using System.CommandLine;
using ConsensusCluster.Cli;

RootCommand root = PamconCommand.CreateRoot();
root.Subcommands.Add(RunCommand.Create());
return CommandRunner.Invoke(root, args);
