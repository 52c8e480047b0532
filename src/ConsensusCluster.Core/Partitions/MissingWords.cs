using System.Text;

namespace ConsensusCluster.Core;

/// <summary>The one list of labels that mean "no label", for files, Python and R.</summary>
internal static class MissingWords
{
    public static bool Include(string label) => Include(Encoding.UTF8.GetBytes(label));

    public static bool Include(ReadOnlySpan<byte> label) => label.Length switch
    {
        0 => true,
        2 => label.SequenceEqual("NA"u8) || label.SequenceEqual("-1"u8),
        3 => Ascii.EqualsIgnoreCase(label, "nan"u8) || Ascii.EqualsIgnoreCase(label, "n/a"u8),
        4 when label.SequenceEqual("<NA>"u8) || label.SequenceEqual("#N/A"u8) => true,
        4 when label.SequenceEqual("null"u8) || label.SequenceEqual("NULL"u8) => true,

        // As a column of floats is saved: -1.0, or NumPy's -1.000000000000000000e+00.
        _ => label.StartsWith("-1."u8)
            && !(label.EndsWith("e+00"u8) ? label[3..^4] : label[3..]).ContainsAnyExcept((byte)'0'),
    };
}
