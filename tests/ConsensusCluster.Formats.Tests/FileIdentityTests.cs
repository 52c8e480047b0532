using System.Diagnostics;

namespace ConsensusCluster.Formats.Tests;

public sealed class FileIdentityTests : Inputs
{
    private const string Table = "cell,r1,r2,kind\na,0,0,T\nb,0,1,T\nc,1,1,B\n", List = "a b\nc\n";
    private const string Result =
        "vertex\tcluster\tconfidence\trunner_up\na\t0\t1.0000\t\nb\t0\t1.0000\t\nc\t1\t1.0000\t\n";

    [UnixFact]
    public void EverySpellingOfAFileIsThatFile()
    {
        string file = Save("in.csv", Table), copy = Save("copy.csv", Table);
        using FileStream open = File.OpenRead(file);
        Assert.All([.. Spellings("in.csv"), $"/dev/fd/{open.SafeFileHandle.DangerousGetHandle()}"], path =>
            Assert.Equal((true, false), (FileIdentity.AreSame(file, path), FileIdentity.AreSame(copy, path))));
        Assert.Null(FileIdentity.Of("/dev/null"));
    }

    [UnixFact]
    public void AFileThatDoesNotExistYetHasAnIdentity()
    {
        Directory.CreateSymbolicLink(Folder.PathOf("here"), ".");
        File.CreateSymbolicLink(Folder.PathOf("link.tsv"), "new.tsv");
        string path = Folder.PathOf("new.tsv"), upper = Folder.PathOf("NEW.tsv");
        Assert.True(FileIdentity.AreSame(path, Folder.PathOf("here/link.tsv")));
        Assert.False(FileIdentity.AreSame(path, Folder.PathOf("other.tsv")));

        bool same = FileIdentity.AreSame(path, upper);
        File.WriteAllText(path, "");
        Assert.Equal(File.Exists(upper), same);
    }

    [UnixFact]
    public void ALinkInALinkedFolderIsWrittenWhereItLeads()
    {
        Directory.CreateDirectory(Folder.PathOf("deep/er"));
        Directory.CreateSymbolicLink(Folder.PathOf("short"), "deep/er");
        File.CreateSymbolicLink(Folder.PathOf("deep/er/out.tsv"), "../t.tsv");
        string bystander = Save("t.tsv", "old");
        AtomicFile.Write(Folder.PathOf("short/out.tsv"), stream => stream.Write("new"u8));
        Assert.Equal(("old", "new"), (File.ReadAllText(bystander), File.ReadAllText(Folder.PathOf("deep/t.tsv"))));
    }

    [UnixFact]
    public void NoOutputMayBeAnInput()
    {
        string table = Save("in.csv", Table), other = Save("other", List);
        InputRequest[] requests =
        [
            new() { Partitions = [table + ":r*"] },
            new() { Partitions = [other], Truth = table + ":kind" },
            new() { Graph = table },
        ];
        foreach (string path in Spellings("in.csv"))
        {
            foreach (JobOutputs outputs in (JobOutputs[])[new() { Result = path }, new() { Others = [path] }])
            {
                Assert.All(requests,
                    request => Assert.Contains("also the input in.csv", Refusal(request with { Outputs = outputs })));
            }
        }

        Assert.Equal([other, table], InputLoader.FilesOf(requests[1]));
    }

    [Theory]
    [InlineData("out.tsv", "./out.tsv")]
    [InlineData("out.tsv", "out.group-2.tsv")]
    [InlineData("out.soln", "out.soln-0")]
    public void NoOutputMayBeAnother(string result, string summary)
    {
        var outputs =
            new JobOutputs { Result = Folder.PathOf(result), WritesGroups = true, Others = [Folder.PathOf(summary)] };
        Assert.Contains("also the output", Assert.Throws<InputException>(() => outputs.Check([])).Message);
    }

    [Fact]
    public void AGroupFileThatIsAnInputIsRefusedOnlyIfGroupsAreWritten()
    {
        var outputs = new JobOutputs { Result = Folder.PathOf("out.tsv") };
        var request = new InputRequest { Partitions = [Save("out.group-1.tsv", Result)], Outputs = outputs };
        Assert.Single(InputLoader.Load(request).Partitions);
        Assert.Contains("also the input", Refusal(request with { Outputs = outputs with { WritesGroups = true } }));
    }

    [Theory]
    [InlineData("out.tsv", "out.group-1.tsv", Result)]
    [InlineData("out.soln", "out.soln-1", List)]
    [InlineData("out.soln", "out.group-12.soln", List)]
    public void AFolderPassesOverAnEarlierJobsResults(string result, string group, string text)
    {
        string[] inputs = [Save("run1.soln", List), Save("run2.soln", List)];
        Save(group, text);
        var outputs = new JobOutputs { Result = Save(result, text), WritesGroups = true };
        LoadedInputs loaded = InputLoader.Load(new InputRequest { Partitions = [Folder.Root], Outputs = outputs });
        Assert.Equal(inputs, loaded.Partitions.Select(input => input.Name));
        AssertNote(loaded, "as the output of an earlier job");
    }

    [Theory]
    [InlineData("a.csv b.csv c.csv", Table)]
    [InlineData("run1.soln run2.soln run3.soln", List)]
    [InlineData("day1.tsv day2.tsv day3.tsv", Result)]
    [InlineData("leiden.soln louvain.soln infomap.soln", List)]
    public void AFolderNeverPassesOverAnInputThatAnOutputWouldReplace(string names, string text)
    {
        string[] files = [.. names.Split(' ').Select(name => Save(name, text))];
        var request = new InputRequest { Outputs = new JobOutputs { Result = files[1] } };
        foreach (string given in (string[])[Folder.Root, Folder.PathOf("*" + Path.GetExtension(files[1]))])
        {
            Assert.Contains("seems to be one of the inputs", Refusal(request with { Partitions = [given] }));
        }
    }

    [UnixFact]
    public void TheTruthsColumnNeverVotes()
    {
        string table = Save("t.csv", Table);
        string[] truths = [.. Spellings("t.csv").Select(path => path + ":kind"), table + ":k*"];
        foreach (string given in (string[])[table, table + ":*", table + ":r1,r2,kind", Folder.PathOf("t.*")])
        {
            Assert.All(truths, truth => Assert.Equal(
                ["r1", "r2"],
                InputLoader.Load(new InputRequest { Partitions = [given], Truth = truth }).Partitions.Select(
                    input => input.Name)));
        }
    }

    [Theory]
    [InlineData(List, "")]
    [InlineData("cell,kind\na,T\nb,T\nc,B\n", "")]
    [InlineData("cell,kind\na,T\nb,T\nc,B\n", ":kind")]
    public void TheTruthsFileNeverVotes(string text, string column)
    {
        string run = Save("run", List), known = Save("known", text), truth = Folder.PathOf("./known") + column;
        foreach (string[] given in (string[][])[[Folder.Root], [Folder.PathOf("*")], [known, run]])
        {
            LoadedInputs inputs = InputLoader.Load(new InputRequest { Partitions = given, Truth = truth });
            Assert.Equal(run, Assert.Single(inputs.Partitions).Name);
        }

        Assert.Contains("never an input", Refusal(new InputRequest { Partitions = [known], Truth = truth }));
    }

    [Fact]
    public void OneOfASeriesOfRunsMayBeTheReferenceForThemAll()
    {
        string[] runs = [Save("g.0", List), Save("g.1", List)];
        LoadedInputs inputs = InputLoader.Load(new InputRequest { Partitions = runs, Truth = runs[0] });
        Assert.Equal(runs, inputs.Partitions.Select(input => input.Name));
        AssertNote(inputs, "so it votes");
    }

    private string[] Spellings(string name)
    {
        Directory.CreateDirectory(Folder.PathOf("links"));
        Directory.CreateSymbolicLink(Folder.PathOf("links/folder"), Folder.Root);
        File.CreateSymbolicLink(Folder.PathOf("links/soft.csv"), "../" + name);
        using Process linker = Process.Start("ln", [Folder.PathOf(name), Folder.PathOf("links/hard.csv")]);
        linker.WaitForExit();
        string[] paths = [name, "./" + name, "links/folder/" + name, "links/soft.csv", "links/hard.csv"];
        return [.. paths.Select(Folder.PathOf), "/dev/.." + Folder.PathOf(name)];
    }
}
