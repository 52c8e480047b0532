using System.Buffers;
using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>
/// The labels of one partition as they are read. Labels are any text; only which of them are equal matters.
/// </summary>
/// <param name="file">The file, for messages.</param>
/// <param name="name">The column's name, or nothing.</param>
/// <param name="request">What a missing label means, and whether texts are kept.</param>
/// <param name="codes">
/// An empty list for the code of each row. It may serve another column after <see cref="Finish"/>.
/// </param>
internal sealed class LabelColumn(string file, string name, InputRequest request, List<int> codes)
{
    private static readonly SearchValues<byte> DecimalBytes = SearchValues.Create("0123456789."u8);

    private const int Missing = -1, FirstName = 1, MostWordsInLists = 1000;

    private readonly MissingLabels missing = request.MissingLabels;
    private readonly NameTable names = new();
    private int largest;
    private HashSet<int>? plainCodes;

    /// <summary>Makes a partition of labels of which the negative ones are missing.</summary>
    public static Partition ToPartition(ReadOnlySpan<int> labels, MissingLabels missing) =>
        missing == MissingLabels.Absent ? Partition.FromPartialLabels(labels) : Partition.FromLabels(labels);

    /// <summary>A code for a label as it is spelled. Small plain numbers get even codes and need no table.</summary>
    public int CodeOf(ReadOnlySpan<byte> label)
    {
        if (TryParsePlain(label, out int number))
        {
            largest = Math.Max(largest, number);
            return 2 * number;
        }

        bool isMissing = missing != MissingLabels.Label && MissingWords.Include(label);
        return isMissing ? Missing : (2 * names.Add(Accents.Compose(Token.AsUtf8(label)))) + 1;
    }

    public int Add(ReadOnlySpan<byte> label, long line)
    {
        int code = CodeOf(label);
        AddCode(code, line);
        return code;
    }

    public void AddCode(int code, long line) =>
        codes.Add(code == Missing && missing == MissingLabels.Error ? throw MissingLabel(line) : code);

    public ColumnProfile Finish()
    {
        Span<int> labels = CollectionsMarshal.AsSpan(codes);
        if (JoinSpellings() is { } usualCode)
        {
            foreach (ref int code in labels)
            {
                code = code > 0 && (code & 1) == 1 ? usualCode[code / 2] : code;
            }
        }

        int missingCount = labels.Count(Missing);
        Partition partition = ToPartition(labels, missingCount > 0 ? missing : MissingLabels.Alone);
        (LabelKind kind, long largestName) = KindOfNames(partition.CommunityCount - missingCount);
        bool hasLoneWord = names.Count == 1 && kind != LabelKind.Lists && labels.Length >= 8 && largest > 0
            && !Sample.IsWhole(Token.Decode(names[0])) && labels.Contains(FirstName);
        return new ColumnProfile(new NamedPartition(name, partition), missingCount, kind,
            Math.Max(largest, largestName))
        {
            LabelOf = request.KeepLabels ? LabelOf : null,
            LoneWord = hasLoneWord ? Token.Decode(names[0]) : null,
            OddEnd = hasLoneWord && labels.Count(FirstName) == 1 && labels.IndexOf(FirstName) is int row
                && (row == 0 || row == labels.Length - 1) ? row : null,
        };
    }

    private string LabelOf(int row) => codes[row] % 2 == 0 ? $"{codes[row] / 2}" : Token.Decode(names[codes[row] / 2]);

    private static bool TryParsePlain(ReadOnlySpan<byte> label, out int number)
    {
        number = 0;
        if (label.Length is 0 or > 8 || (label.Length > 1 && label[0] == '0'))
        {
            return false;
        }

        foreach (byte letter in label)
        {
            if (!char.IsAsciiDigit((char)letter))
            {
                return false;
            }

            number = (10 * number) + (letter - '0');
        }

        return true;
    }

    /// <summary>
    /// The code that each name should have, where some only respell a whole number, as <c>1.0</c> does. In a column
    /// that also has <c>1.1</c>, the point is a level of a hierarchy, and <c>1.0</c> is a label of its own.
    /// </summary>
    private int[]? JoinSpellings()
    {
        int[] usualCode = new int[names.Count];
        bool anyChanged = false;
        for (int i = 0; i < usualCode.Length; i++)
        {
            bool negative = names[i] is [(byte)'-', ..];
            ReadOnlySpan<byte> digits = names[i][(negative ? 1 : 0)..];
            bool isWhole = Numbers.TryParseWhole(digits, out long number);
            if (!isWhole && digits.Contains((byte)'.') && digits.IndexOfAnyExcept(DecimalBytes) < 0
                && digits[0] != '.')
            {
                return null;
            }

            usualCode[i] = !isWhole ? (2 * i) + 1 : CodeOf(Token.Encode($"{(negative ? "-" : "")}{number}"));
            anyChanged |= usualCode[i] != (2 * i) + 1;
        }

        return anyChanged ? usualCode : null;
    }

    private (LabelKind Kind, long Largest) KindOfNames(int distinct)
    {
        (int decimals, int lists, int words, long largestName) = (0, 0, 0, 0);
        for (int i = 0; i < names.Count && words <= MostWordsInLists; i++)
        {
            if (Numbers.TryParseWhole(names[i].TrimStart((byte)'-'), out long number))
            {
                largestName = Math.Max(largestName, number);
            }
            else if (ListsLabels(names[i]))
            {
                lists++;
            }
            else if (Numbers.TryParseReal(names[i], out _))
            {
                decimals++;
            }
            else if (!MissingWords.Include(names[i]))
            {
                words++;
            }
        }

        return (lists, words) switch
        {
            ( > 0, _) when decimals == 0 => (LabelKind.Lists, largestName),
            (_, > 0) => (LabelKind.Text, 0),
            _ => (2 * decimals > distinct ? LabelKind.Decimal : LabelKind.Whole, largestName),
        };
    }

    // As "3 5", "A;B" and "[3, 5]" do where each part is a label too. scanpy's subcluster "3,5" leaves no label 3.
    private bool ListsLabels(ReadOnlySpan<byte> label)
    {
        if (!label.ContainsAny(" ,;|"u8))
        {
            return false;
        }

        bool hasBrackets = label is [(byte)'[' or (byte)'{', .., (byte)']' or (byte)'}'];
        ReadOnlySpan<byte> inside = hasBrackets ? label[1..^1] : label;
        int count = 0;
        foreach (Range range in inside.SplitAny(" ,;|"u8))
        {
            ReadOnlySpan<byte> part = inside[range];
            bool isLabel = part switch
            {
                [] => true,
                _ when hasBrackets => names.Find([label[0], .. part, label[^1]]) >= 0,
                _ when TryParsePlain(part, out int number) =>
                    number <= largest && (plainCodes ??= [.. codes]).Contains(2 * number),
                _ => label.ContainsAny(",;|"u8) && names.Find(part) >= 0,
            };
            if (!isLabel)
            {
                return false;
            }

            count += part.IsEmpty ? 0 : 1;
        }

        return count > 1;
    }

    private InputException MissingLabel(long line)
    {
        string place = name.Length > 0 ? $" in column {Wording.Quote(name)}" : "";
        return new InputException(file, line,
            $"row {codes.Count + 1} has no label{place}; --missing alone would leave its "
            + "vertex unclustered, and --missing absent would take it as not seen");
    }
}
