namespace ConsensusCluster.Cli.Tests;

/// <summary>A fact that needs Linux's devices or tools, and is reported as skipped elsewhere.</summary>
public sealed class LinuxFactAttribute : FactAttribute
{
    /// <param name="tool">The path of a program that it also needs.</param>
    public LinuxFactAttribute(string? tool = null)
    {
        Tool = tool;
        Skip = !OperatingSystem.IsLinux() ? "needs Linux" : tool is null || File.Exists(tool) ? null : $"needs {tool}";
    }

    public string? Tool { get; }
}
