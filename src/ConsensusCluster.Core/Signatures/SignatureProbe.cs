namespace ConsensusCluster.Core;

/// <summary>
/// One thread's signature under comparison. Its label ids are listed only if a count table needs them.
/// </summary>
internal sealed class SignatureProbe(SignatureTable signatures)
{
    private readonly int[] ids = new int[signatures.IdBufferLength];
    private int idCount = -1;

    public int Signature { get; private set; }

    /// <summary>The pair of two vertices of this signature. No other vertex agrees with them more often.</summary>
    public PairCounts TwinPair { get; private set; }

    /// <summary>
    /// No pair with this vertex is worth more. That is a twin, unless a partner can be absent from the inputs that
    /// leave this vertex alone.
    /// </summary>
    public PairCounts BestPair => signatures.HasAbsence ? TwinPair with { Judged = TwinPair.Agreed } : TwinPair;

    public ReadOnlySpan<int> LabelIds => idCount >= 0 ? ids.AsSpan(0, idCount) : ListIds();

    public void Aim(int signature)
    {
        Signature = signature;
        TwinPair = signatures.Pair(signature, signature);
        idCount = -1;
    }

    private ReadOnlySpan<int> ListIds()
    {
        ReadOnlySpan<int> listed = signatures.LabelIds(Signature, ids);
        idCount = listed.Length;
        return listed;
    }
}
