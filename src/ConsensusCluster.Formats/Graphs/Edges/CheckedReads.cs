namespace ConsensusCluster.Formats;

/// <summary>Reads numbers that another node wrote. One out of range is an <see cref="InvalidDataException"/>.</summary>
internal static class CheckedReads
{
    public static int ReadCount(this BinaryReader reader, long most) =>
        reader.ReadInt32() is >= 0 and int count && count <= most ? count : throw new InvalidDataException();

    public static int[] ReadCounts(this BinaryReader reader, int length, int most)
    {
        int[] counts = length <= reader.Remaining() / sizeof(int) ? new int[length] : throw new InvalidDataException();
        for (int i = 0; i < length; i++)
        {
            counts[i] = reader.ReadCount(most);
        }

        return counts;
    }

    public static long Remaining(this BinaryReader reader) => reader.BaseStream.Length - reader.BaseStream.Position;
}
