namespace ConsensusCluster.Testing;

/// <summary>A fact that is reported as skipped where the real data is absent.</summary>
public sealed class SharedDataFactAttribute : FactAttribute
{
    public SharedDataFactAttribute() => Skip = Repository.SkipWithoutSharedData;
}

/// <summary>A theory that is reported as skipped where the real data is absent.</summary>
public sealed class SharedDataTheoryAttribute : TheoryAttribute
{
    public SharedDataTheoryAttribute() => Skip = Repository.SkipWithoutSharedData;
}
