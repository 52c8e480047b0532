using MessagePack;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Reads numbers that came from outside the process, checking each against its limit before anything is sized or
/// indexed by it.
/// </summary>
internal static class PackedValues
{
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
}
