using System.CommandLine;
using System.Runtime.InteropServices;
using ConsensusCluster.Core;
using ConsensusCluster.Distributed;
using ConsensusCluster.Formats;

namespace ConsensusCluster.Cli;

/// <summary>Runs a command, and turns interrupts and failures into one line and an exit status.</summary>
internal static class CommandRunner
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Invoke(RootCommand root, string[] args)
    {
        // Without response files, a name that starts with @ is just a name.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            string command = parsed.CommandResult.Command == root
                ? "consensus"
                : $"consensus {parsed.CommandResult.Command.Name}";
            string cause = parsed.UnmatchedTokens.Count > 0
                ? $"Unknown command or option '{parsed.UnmatchedTokens[0]}'."
                : parsed.Errors[0].Message;
            EventLog.Tolerate(
                () => Console.Error.WriteLine($"error: {Words.Printable(cause)} See '{command} --help'."));
            return BadInput;
        }

        return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
    }

    /// <summary>Gives a command its action, which gets a log and a token that SIGINT and SIGTERM cancel.</summary>
    public static void SetAction(Command command, Action<ParseResult, EventLog, CancellationToken> action) =>
        command.SetAction(parsed => Guard(parsed, action));

    private static int Guard(ParseResult parsed, Action<ParseResult, EventLog, CancellationToken> action)
    {
        FileSizeLimit.FailWritesInstead();
        using EventLog log = LogOptions.Open(parsed);

        // Never disposed: a signal's handler can still be running after its registration has ended.
        var interrupt = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
        try
        {
            action(parsed, log, interrupt.Token);
            return Done;
        }
        catch (OperationCanceledException) when (interrupt.IsCancellationRequested)
        {
            log.Write("interrupted", "interrupted");
            return Interrupted;
        }
        catch (Exception error)
        {
            log.Error(Describe(error, log.Verbose));
            return IsBadInput(error) ? BadInput : Failed;
        }

        // A second signal ends the process at once.
        void Cancel(PosixSignalContext signal)
        {
            signal.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        }
    }

    private static bool IsBadInput(Exception error) => Refusal.PhraseOf(error) is not null || error
        is UsageException or InputException or InputTooLargeException or AbsentVerticesException
        or ClusterSetupException;

    private static string Describe(Exception error, bool verbose) => error switch
    {
        InsufficientMemoryException => error.Message,
        OutOfMemoryException =>
            $"out of memory: this process may use {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MB",
        _ => verbose && !IsBadInput(error) ? error.ToString() : error.Message,
    };
}
