namespace ConsensusCluster.Native;

/// <summary>Numbers in the caller's memory, which stay as they are until the job is released.</summary>
/// <param name="Address">Where they begin.</param>
/// <param name="Length">How many there are.</param>
/// <param name="Type">int32, int64, float32 or float64.</param>
internal sealed unsafe record ForeignArray(long Address, long Length, string Type)
{
    public static string NameOf<T>() => default(T) switch
    {
        int => "int32",
        long => "int64",
        float => "float32",
        _ => "float64",
    };

    public bool Holds<T>() => Type == NameOf<T>();

    public T* Pointer<T>()
        where T : unmanaged =>
        Holds<T>() ? (T*)Address : throw new InvalidOperationException($"Expected {NameOf<T>()}, not {Type}.");

    public ReadOnlySpan<T> Span<T>()
        where T : unmanaged => new(Pointer<T>(), checked((int)Length));
}
