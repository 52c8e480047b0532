using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>The arrays of a result. They lie outside the managed heap until the caller has copied them.</summary>
internal sealed unsafe class LentArrays : IDisposable
{
    private readonly List<nint> addresses = [];

    public FieldList Lend(ResultTable table) => [("columns", table.Columns.Select(Lend).ToArray())];

    public FieldList Lend<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        void* copy = NativeMemory.Alloc((nuint)values.Length, (nuint)sizeof(T));
        addresses.Add((nint)copy);
        values.CopyTo(new Span<T>(copy, values.Length));
        return [("address", (long)copy), ("length", values.Length), ("type", ForeignArray.NameOf<T>())];
    }

    public void Dispose()
    {
        addresses.ForEach(address => NativeMemory.Free((void*)address));
        addresses.Clear();
    }

    private FieldList Lend(TableColumn column)
    {
        FieldList content = column switch
        {
            VertexColumn vertices => [("kind", "vertex"), ("values", Lend(vertices.Vertices.Span))],
            WholeColumn whole => [("kind", "whole"), ("values", Lend(whole.Values.Span))],
            RealColumn real => [("kind", "real"), ("values", Lend(real.Values.Span))],
            TextColumn text => [("kind", "text"), ("values", Lend(text.Codes.Span)), ("levels", text.Levels)],
            _ => throw new NotSupportedException($"A {column.GetType().Name} cannot be lent."),
        };
        return [("name", column.Name), .. content];
    }
}
