using System.CommandLine;

namespace ConsensusCluster.Cli;

/// <summary>The options that choose a command's log. A command without them logs text.</summary>
internal static class LogOptions
{
    public static Option<bool> Verbose { get; } = new("--verbose")
    {
        Description = "Also log details, Akka's own messages and stack traces.",
    };

    private static Option<string> Format { get; } = Choice.Of(
        "--log-format", "How to log on standard error.", "text", "json");

    public static void AddTo(Command command)
    {
        command.Options.Add(Format);
        command.Options.Add(Verbose);
    }

    public static EventLog Open(ParseResult parsed)
    {
        bool verbose = parsed.GetValue(Verbose);
        if (parsed.GetValue(Format) == "json")
        {
            return new JsonLog { Verbose = verbose };
        }

        return Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb"
            ? new TextLog { Verbose = verbose }
            : new TerminalLog { Verbose = verbose };
    }
}
