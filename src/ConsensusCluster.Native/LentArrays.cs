using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace ConsensusCluster.Native;

/// <summary>The arrays of a result. They lie outside the managed heap until Python has copied them.</summary>
internal sealed unsafe class LentArrays : IDisposable
{
    private readonly List<nint> addresses = [];

    public JsonObject Lend(ReadOnlySpan<int> values) => Lend(values, "int32");

    public JsonObject Lend(ReadOnlySpan<double> values) => Lend(values, "float64");

    public void Dispose()
    {
        addresses.ForEach(address => NativeMemory.Free((void*)address));
        addresses.Clear();
    }

    private JsonObject Lend<T>(ReadOnlySpan<T> values, string numpyType)
        where T : unmanaged
    {
        void* copy = NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        addresses.Add((nint)copy);
        values.CopyTo(new Span<T>(copy, values.Length));
        return new JsonObject { ["address"] = (long)copy, ["length"] = values.Length, ["dtype"] = numpyType };
    }
}
