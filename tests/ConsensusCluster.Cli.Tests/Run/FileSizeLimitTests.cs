using System.Diagnostics;

namespace ConsensusCluster.Cli.Tests;

public sealed class FileSizeLimitTests
{
    [UnixFact]
    public void AResultPastTheLimitIsAnErrorAndLeavesTheEarlierFileAlone()
    {
        using var folder = new TempFolder();
        folder.Write("runs.csv", "id,a\n" + string.Concat(Enumerable.Range(0, 2000).Select(v => $"v{v},{v % 2}\n")));
        folder.Write("out.tsv", "earlier");
        ProcessStartInfo start =
            Executable.StartInfo(folder.Root, "run", "--partitions", "runs.csv", "--in-process", "--output", "out.tsv");
        foreach ((int at, string word) in ((string[])["-c", "ulimit -f 8; exec \"$@\"", "sh", start.FileName]).Index())
        {
            start.ArgumentList.Insert(at, word);
        }

        // The runtime keeps its compiled code in a file of its own, and would not start under so low a limit.
        (start.FileName, start.Environment["DOTNET_EnableWriteXorExecute"]) = ("/bin/sh", "0");
        Finished run = Executable.Run(start);

        Assert.Equal(2, run.Status);
        Assert.Contains("out.tsv: cannot be written: it passes the limit on file size", run.Log);
        Assert.Equal(["out.tsv", "runs.csv"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
        Assert.Equal("earlier", File.ReadAllText(folder.PathOf("out.tsv")));
    }
}
