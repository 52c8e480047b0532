using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>A matrix of numbers that <c>numpy.save</c> wrote, with a row a point.</summary>
internal sealed class NumPyFile : PointFile
{
    private const int BlockValues = 1 << 16, LongestHeader = 1 << 16;

    /// <summary>Far past the limit on features, so that a few can still be picked from a matrix of genes.</summary>
    private const int MostColumns = 1 << 20;

    private readonly PointBytes bytes;
    private readonly long start, rows;
    private readonly int valueBytes;
    private readonly bool isByColumns, isSwapped;
    private readonly Converter convert;

    public NumPyFile(PointBytes bytes)
        : base(bytes.Name)
    {
        this.bytes = bytes;
        using Stream stream = bytes.Open();
        string header = ReadHeader(stream);
        start = stream.Position;
        string type = Entry(header, "descr", '\'', '\'');
        (convert, valueBytes) = Numbers(type);
        isSwapped = type[0] == (BitConverter.IsLittleEndian ? '>' : '<');
        isByColumns = header.Contains("'fortran_order': True", StringComparison.Ordinal);
        (rows, long width) = Shape(Entry(header, "shape", '(', ')'));
        if ((double)rows * width * valueBytes > stream.Length - start)
        {
            throw new InputException(Name, $"the file is cut short: it should hold {rows} rows of {width} numbers");
        }

        Columns = [.. Enumerable.Range(0, (int)width).Select(column => PointColumn.Numbered(column))];
    }

    private delegate void Converter(ReadOnlySpan<byte> stored, Span<float> values);

    public override long CountRows() => rows;

    public override int Read(PointTarget target, Parallelism parallelism)
    {
        if (target.Texts.Count > 0)
        {
            throw new InputException(Name, "a NumPy matrix has no column of labels; give them in a file of their own");
        }

        int width = isByColumns ? 1 : Columns.Count;
        int blockRows = Math.Max(1, BlockValues / Columns.Count);
        byte[] stored = new byte[blockRows * width * valueBytes];
        float[] block = new float[blockRows * width];
        using Stream stream = bytes.Open();
        for (int first = 0; first < rows; first += blockRows)
        {
            parallelism.Cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(blockRows, rows - first);
            if (!isByColumns)
            {
                target.Gather(first, Values((long)first * width, count * width), width);
                continue;
            }

            foreach ((int feature, int column) in target.Features.Index())
            {
                target.Scatter(first, feature, Values((column * rows) + first, count));
            }
        }

        return (int)rows;

        Span<float> Values(long index, int count)
        {
            Span<byte> raw = stored.AsSpan(0, count * valueBytes);
            bytes.Read(stream, start + (index * valueBytes), raw);
            for (int at = 0; isSwapped && at < raw.Length; at += valueBytes)
            {
                raw.Slice(at, valueBytes).Reverse();
            }

            convert(raw, block);
            return block.AsSpan(0, count);
        }
    }

    private static (Converter, int) Stored<T>()
        where T : unmanaged, INumberBase<T> => (Convert<T>, Unsafe.SizeOf<T>());

    private static void Convert<T>(ReadOnlySpan<byte> stored, Span<float> values)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> numbers = MemoryMarshal.Cast<byte, T>(stored);
        for (int at = 0; at < numbers.Length; at++)
        {
            values[at] = float.CreateTruncating(numbers[at]);
        }
    }

    private (Converter, int) Numbers(string type) => type.TrimStart('<', '>', '|', '=') switch
    {
        "f2" => Stored<Half>(),
        "f4" => Stored<float>(),
        "f8" => Stored<double>(),
        "i1" => Stored<sbyte>(),
        "i2" => Stored<short>(),
        "i4" => Stored<int>(),
        "i8" => Stored<long>(),
        "u1" or "b1" => Stored<byte>(),
        "u2" => Stored<ushort>(),
        "u4" => Stored<uint>(),
        "u8" => Stored<ulong>(),
        _ => throw new InputException(Name, "the array does not hold plain numbers; save array.astype('float32')"),
    };

    private string ReadHeader(Stream stream)
    {
        Span<byte> head = stackalloc byte[12];
        bytes.Read(stream, 0, head);
        (int at, uint length) = head[6] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(head[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(head[8..]));
        byte[] header = length <= LongestHeader ? new byte[length] : throw Damaged();
        bytes.Read(stream, at, header);
        return Encoding.UTF8.GetString(header);
    }

    /// <summary>What stands between two marks after a key of the header, which is a Python dictionary.</summary>
    private string Entry(string header, string key, char opening, char closing)
    {
        string[] around = header.Split($"'{key}':", 2);
        string value = around.Length == 2 ? around[1].TrimStart() : throw Damaged();
        return value.StartsWith(opening) && value.IndexOf(closing, 1) is > 0 and int end ? value[1..end] : value;
    }

    private (long Rows, long Width) Shape(string tuple)
    {
        long[] sizes = Array.ConvertAll(
            tuple.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            size => long.TryParse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long parsed)
                ? parsed : throw Damaged());
        return sizes switch
        {
            [long count] => (count, 1),
            [long count, > 0 and <= MostColumns and long width] => (count, width),
            [_, > MostColumns and long width] => throw new InputException(Name, $"{PointLimits.Objection(0, width)}"),
            _ => throw new InputException(Name, $"the array has the shape ({tuple}); save a matrix of a row a point"),
        };
    }

    private InputException Damaged() => new(Name, "the header of the NumPy file is damaged");
}
