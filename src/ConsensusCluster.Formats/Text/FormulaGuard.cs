namespace ConsensusCluster.Formats;

/// <summary>The apostrophe that keeps a spreadsheet from running a CSV cell as a formula.</summary>
internal static class FormulaGuard
{
    /// <summary>
    /// Names that only look guarded get a guard too, so that removing it is never wrong. Plain numbers need none.
    /// </summary>
    public static bool IsNeeded(ReadOnlySpan<byte> name) =>
        name.TrimStart((byte)'\'') is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@' or (byte)'\t' or (byte)'\r', ..]
        && !(name[0] == '-' && Numbers.IsNumber(name[1..]));

    public static ReadOnlySpan<byte> Remove(ReadOnlySpan<byte> cell) =>
        cell is [(byte)'\'', ..] && IsNeeded(cell[1..]) ? cell[1..] : cell;
}
