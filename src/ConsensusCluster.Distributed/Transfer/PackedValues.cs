using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Reads numbers that came from outside the process, checking each against its limit before anything is sized or
/// indexed by it.
/// </summary>
internal static class PackedValues
{
    // Well within a chunk, so that a writer's buffer need not grow.
    private const int BytesInSlice = 1 << 15;

    /// <summary>Whether an exception means that MessagePack data was cut short or malformed.</summary>
    public static bool IsDamage(Exception error) =>
        error is InvalidDataException or MessagePackSerializationException or EndOfStreamException or OverflowException;

    /// <summary>Reads a number from 0 to below <paramref name="limit"/>.</summary>
    public static int ReadIndex(this ref MessagePackReader reader, int limit = int.MaxValue)
    {
        int value = reader.ReadInt32();
        return value >= 0 && value < limit
            ? value
            : throw new InvalidDataException($"{value} is not from 0 to {limit - 1}");
    }

    /// <summary>Reads how many items follow, each of so many values.</summary>
    public static int ReadCount(this ref MessagePackReader reader, int valuesEach) =>
        reader.RequireRoomFor(reader.ReadIndex(), valuesEach);

    /// <summary>
    /// Returns the count. A value takes a byte at least, so a false count cannot claim more memory than the data
    /// warrants.
    /// </summary>
    public static int RequireRoomFor(this ref MessagePackReader reader, int count, int valuesEach) =>
        (long)count * valuesEach <= reader.Sequence.Length - reader.Consumed
            ? count
            : throw new InvalidDataException($"{count} items cannot follow");

    /// <summary>Reads an array of numbers from 0 to below <paramref name="limit"/>.</summary>
    public static int[] ReadIndices(this ref MessagePackReader reader, int limit, int? length = null)
    {
        // The header is checked against the bytes that are left.
        int[] values = new int[reader.ReadArrayHeader()];
        if (length is not null && values.Length != length)
        {
            throw new InvalidDataException($"{values.Length} values came where {length} were due");
        }

        foreach (ref int value in values.AsSpan())
        {
            value = reader.ReadIndex(limit);
        }

        return values;
    }

    public static void WriteIndices(this ref MessagePackWriter writer, scoped ReadOnlySpan<int> values)
    {
        writer.WriteArrayHeader(values.Length);
        foreach (int value in values)
        {
            writer.Write(value);
        }
    }

    /// <summary>
    /// Writes numbers as their count, and then their little-endian bytes in binary slices. Copying costs a small part
    /// of what writing each number does, and floats and scattered vertices would be no shorter that way.
    /// </summary>
    public static void WriteBlock<T>(this ref MessagePackWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        for (int length; (length = Math.Min(values.Length, BytesInSlice / Unsafe.SizeOf<T>())) > 0;)
        {
            writer.Write(MemoryMarshal.AsBytes(values[..length]));
            values = values[length..];
        }
    }

    /// <summary>Reads what <see cref="WriteBlock"/> wrote. The caller must check the values.</summary>
    public static T[] ReadBlock<T>(this ref MessagePackReader reader, long? length = null)
        where T : unmanaged
    {
        T[] values = GC.AllocateUninitializedArray<T>(reader.ReadCount(Unsafe.SizeOf<T>()));
        if (length is not null && values.Length != length)
        {
            throw new InvalidDataException($"{values.Length} values came where {length} were due");
        }

        for (Span<T> left = values; !left.IsEmpty;)
        {
            Span<T> slice = left[..Math.Min(left.Length, BytesInSlice / Unsafe.SizeOf<T>())];
            Span<byte> room = MemoryMarshal.AsBytes(slice);
            ReadOnlySequence<byte> bytes = reader.ReadBytes() ?? default;
            bytes.CopyTo(bytes.Length == room.Length ? room : throw new InvalidDataException("a slice is cut short"));
            left = left[slice.Length..];
        }

        return values;
    }

    /// <summary>Reads a block of numbers from 0 to below <paramref name="limit"/>.</summary>
    public static int[] ReadIndexBlock(this ref MessagePackReader reader, int limit, long? length = null)
    {
        int[] values = reader.ReadBlock<int>(length);
        return values.Length == 0 || (limit > 0 && !values.AsSpan().ContainsAnyExceptInRange(0, limit - 1))
            ? values
            : throw new InvalidDataException($"a value is not from 0 to {limit - 1}");
    }
}
