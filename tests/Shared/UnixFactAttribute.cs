namespace ConsensusCluster.Testing;

/// <summary>A fact that needs signals, pipes or file modes, and is reported as skipped on Windows.</summary>
public sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "needs a Unix system" : null;
}
