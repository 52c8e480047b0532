using System.Runtime.InteropServices;

namespace ConsensusCluster.Formats;

/// <summary>A limit on the size of files (<c>ulimit -f</c>), whose signal would end the process in mid-write.</summary>
internal static class FileSizeLimit
{
    /// <summary>SIGXFSZ, on Linux, macOS and the BSDs.</summary>
    private const PosixSignal Signal = (PosixSignal)25;

    // Kept for good: the runtime handles a signal on another thread, perhaps after the write has failed.
    private static readonly Lazy<PosixSignalRegistration?> Registration = new(() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(Signal, signal => signal.Cancel = true));

    /// <summary>From now on, a write past the limit fails and the process lives.</summary>
    public static void FailWritesInstead() => _ = Registration.Value;

    /// <summary>Whether an error is such a failure, which the runtime reports as a bad argument.</summary>
    public static bool Caused(Exception error) =>
        error is ArgumentOutOfRangeException && error.Message.Contains("file length", StringComparison.Ordinal);
}
