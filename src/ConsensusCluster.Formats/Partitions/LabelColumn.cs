using System.Runtime.InteropServices;
using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The labels of one partition as they are read. Labels are any text; only which of them are equal matters.</summary>
internal sealed class LabelColumn(string file, string name, MissingLabels missing, int capacity = 0)
{
    private const int Alone = -1, SmallNumbers = 1 << 28;

    private readonly NameTable names = new();
    private List<int> labels = new(capacity);

    public long Unclustered { get; private set; }

    /// <summary>A code for a label, to give to <see cref="AddCode"/>. Small numbers get even codes and need no table.</summary>
    public int CodeOf(ReadOnlySpan<byte> label)
    {
        if (Numbers.TryParseWhole(label, out long number))
        {
            return number < SmallNumbers ? 2 * (int)number : (2 * names.Add(Token.Encode($"{number}"))) + 1;
        }

        if (missing != MissingLabels.Label && Token.IsMissing(label))
        {
            return Alone;
        }

        bool negative = label is [(byte)'-', ..] && Numbers.TryParseWhole(label[1..], out number);
        return (2 * names.Add(negative ? Token.Encode($"-{number}") : Token.AsUtf8(label))) + 1;
    }

    public void Add(ReadOnlySpan<byte> label, long line) => AddCode(CodeOf(label), line);

    public void AddCode(int code, long line)
    {
        if (code == Alone && missing == MissingLabels.Error)
        {
            throw MissingLabel(line);
        }

        Unclustered += code == Alone ? 1 : 0;
        labels.Add(code);
    }

    public NamedPartition Finish()
    {
        var partition = Partition.FromLabels(CollectionsMarshal.AsSpan(labels));
        labels = [];
        return new NamedPartition(name, partition);
    }

    private InputException MissingLabel(long line)
    {
        string place = name.Length > 0 ? $" in column {Wording.Quote(name)}" : "";
        return new InputException(file, line, $"row {labels.Count + 1} has no label{place}; --missing alone would leave its vertex unclustered");
    }
}
