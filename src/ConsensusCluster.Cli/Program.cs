using System.CommandLine;
using ConsensusCluster.Cli;

RootCommand root = PamconCommand.CreateRoot();
root.Subcommands.Add(ScanCommand.Create());
root.Subcommands.Add(RunCommand.Create());
root.Subcommands.Add(TrackCommand.Create());
root.Subcommands.Add(CompareCommand.Create());
root.Subcommands.Add(GroupsCommand.Create());
root.Subcommands.Add(InspectCommand.Create());
root.Subcommands.Add(GenerateCommand.Create());
root.Subcommands.Add(WorkerCommand.Create());
root.Subcommands.Add(CertsCommand.Create());
HelpExamples.AddTo(root);
return CommandRunner.Invoke(root, args);
