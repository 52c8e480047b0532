namespace ConsensusCluster.Core;

/// <summary>One thread's signature under comparison, with its label ids worked out only if a count table needs them.</summary>
internal sealed class SignatureProbe(SignatureTable signatures)
{
    private readonly int[] ids = new int[signatures.InputCount];
    private int idCount = -1;

    public int Signature { get; private set; }

    /// <summary>The agreement of two vertices of this signature, which no other vertex's agreement with them exceeds.</summary>
    public int SelfAgreement { get; private set; }

    public ReadOnlySpan<int> LabelIds => idCount >= 0 ? ids.AsSpan(0, idCount) : ListIds();

    public void Aim(int signature)
    {
        Signature = signature;
        SelfAgreement = signatures.Agreement(signature, signature);
        idCount = -1;
    }

    private ReadOnlySpan<int> ListIds()
    {
        ReadOnlySpan<int> listed = signatures.LabelIds(Signature, ids);
        idCount = listed.Length;
        return listed;
    }
}
