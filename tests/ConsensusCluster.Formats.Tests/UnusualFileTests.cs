namespace ConsensusCluster.Formats.Tests;

/// <summary>Files that are stored, or reached, in an unusual way.</summary>
public sealed class UnusualFileTests : Inputs
{
    [Theory]
    [InlineData("greek-column.h5ad", null)]
    [InlineData("accented-key.h5ad", "\u00E9")]
    [InlineData("user-block.h5ad", null)]
    public void AnAnnDataFileIsReadWhole(string name, string? key)
    {
        LoadedInputs inputs = InputLoader.Load(
            new InputRequest { Graph = TableKindTests.Fixture(name), GraphKey = key, Columns = ["run_*"] });
        Assert.Equal((60, 326, 5), (inputs.Ids.Count, inputs.Graph!.EdgeCount, inputs.Partitions.Count));
    }

    [Fact]
    public void ANewerLayoutIsNamed() => Assert.Contains(
        "libver='latest'",
            Refusal(new InputRequest { Graph = TableKindTests.Fixture("latest.h5ad"), Columns = ["run_*"] }));

    [Fact]
    public void ZarrAndMuDataAreToldHowToConvert()
    {
        string store = Directory.CreateDirectory(Folder.PathOf("cells.zarr")).FullName;
        Assert.Contains("anndata.read_zarr", Refusal(new InputRequest { Graph = store }));
        Assert.Contains("anndata.read_zarr", Refusal(new InputRequest { Partitions = [store] }));
        Assert.Contains("mudata.read", Refusal(Request("MuData (format-version=0.1.0;creator=muon)\0\0")));
    }

    [UnixFact]
    public void TwoDotsAfterALinkLeadBesideItsTarget()
    {
        Directory.CreateDirectory(Folder.PathOf("deep/er"));
        Directory.CreateSymbolicLink(Folder.PathOf("link"), "deep/er");
        Save("g", "x y\n");
        Save("deep/g", "a b\n");
        Save("deep/p1.soln", "a b\n");
        string beside = Folder.Root + "/link/../";
        LoadedInputs inputs = InputLoader.Load(new InputRequest { Graph = beside + "g", Partitions = [beside + "p*"] });
        Assert.Equal(("a-b", "a b"), (Edges(inputs), Clusters(inputs)));
        Assert.True(FileIdentity.AreSame(beside + "g", Folder.PathOf("deep/g")));
        AtomicFile.Write(beside + "out", stream => stream.WriteByte(1));
        Assert.Equal((true, false), (File.Exists(Folder.PathOf("deep/out")), File.Exists(Folder.PathOf("out"))));
    }

    [Fact]
    public void ALineThatIsOneByteTooLongIsRefused()
    {
        using ByteSource bytes = ByteSource.Plain("g", new LongLine(Limits.LineBytes + 1));
        using var text = new TextInput(bytes, default);
        Assert.Contains("limit of 256 MB", Assert.Throws<InputException>(() => text.TryReadLine(out _)).Message);
    }

    private sealed class LongLine(int letters) : ForwardStream(Null)
    {
        public override int Read(Span<byte> buffer)
        {
            int count = Math.Min(letters, buffer.Length);
            buffer[..count].Fill((byte)'a');
            buffer[count..].Fill((byte)'\n');
            letters -= count;
            return buffer.Length;
        }
    }
}
