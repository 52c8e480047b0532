namespace ConsensusCluster.Core;

/// <summary>Array helpers for the hot path, where LINQ over integers would have to be compiled at run time.</summary>
internal static class Sequence
{
    /// <summary>How many entries a thread takes at a time in a loop that does little with each.</summary>
    public const int Slice = 1 << 15;

    /// <summary>0, 1, ..., count - 1.</summary>
    public static int[] UpTo(int count)
    {
        int[] numbers = GC.AllocateUninitializedArray<int>(count);
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = i;
        }

        return numbers;
    }

    /// <summary>Where each number stands in a permutation.</summary>
    public static int[] Invert(ReadOnlySpan<int> permutation)
    {
        int[] places = GC.AllocateUninitializedArray<int>(permutation.Length);
        for (int place = 0; place < places.Length; place++)
        {
            places[permutation[place]] = place;
        }

        return places;
    }

    /// <summary>The first values in a new array. Threads share the cost of fresh memory, which is most of it.</summary>
    public static T[] Copy<T>(T[] values, int count, Parallelism parallelism)
    {
        T[] copy = GC.AllocateUninitializedArray<T>(count);
        parallelism.ForSlices(count, Slice, (start, end) => values.AsSpan(start..end).CopyTo(copy.AsSpan(start)));
        return copy;
    }

    /// <summary>Looks each index up in the values, on several threads.</summary>
    public static T[] Gather<T>(T[] values, int[] indices, Parallelism parallelism)
    {
        T[] gathered = GC.AllocateUninitializedArray<T>(indices.Length);
        parallelism.ForSlices(indices.Length, Slice, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                gathered[i] = values[indices[i]];
            }
        });
        return gathered;
    }

    /// <summary>Looks each index up in the values. A negative index gives -1.</summary>
    public static int[] Gather(ReadOnlySpan<int> values, ReadOnlySpan<int> indices)
    {
        int[] gathered = GC.AllocateUninitializedArray<int>(indices.Length);
        for (int i = 0; i < gathered.Length; i++)
        {
            gathered[i] = indices[i] < 0 ? -1 : values[indices[i]];
        }

        return gathered;
    }
}
