using System.Diagnostics;
using ConsensusCluster.Core;
using Spectre.Console;

namespace ConsensusCluster.Cli;

/// <summary>
/// The text log with a live line beneath it: a spinner, the current activity and how long it has taken.
/// </summary>
internal sealed class TerminalLog : TextLog
{
    private static readonly TimeSpan FirstFrameAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(100);

    private readonly Lock screen = new();
    private readonly Timer timer;
    private LiveLine? live;
    private string? activity;
    private long activityBegan;

    // A run that is over before the first frame never pays for loading the terminal library.
    public TerminalLog() => timer = new Timer(_ => Tolerate(Redraw), null, FirstFrameAfter, FrameTime);

    public override void Activity(string text)
    {
        lock (screen)
        {
            (activity, activityBegan) = (Words.Printable(text), Stopwatch.GetTimestamp());
        }
    }

    public override void EndActivity()
    {
        lock (screen)
        {
            activity = null;
            Tolerate(() => live?.Erase());
        }
    }

    public override void Dispose()
    {
        timer.Dispose();
        EndActivity();
        base.Dispose();
    }

    protected override void Print(string line)
    {
        lock (screen)
        {
            live?.Erase();
            base.Print(line);
        }
    }

    private void Redraw()
    {
        lock (screen)
        {
            if (activity is not null)
            {
                (live ??= new LiveLine())
                    .Draw($"{activity} ({Stopwatch.GetElapsedTime(activityBegan).TotalSeconds:F1} s)");
            }
        }
    }

    private sealed class LiveLine
    {
        private readonly IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        private int frame;
        private int drawnWidth;

        public void Draw(string text)
        {
            IReadOnlyList<string> frames =
                (console.Profile.Capabilities.Unicode ? Spinner.Known.Dots : Spinner.Known.Line).Frames;
            string shown = text[..Math.Clamp(console.Profile.Width - 3, 0, text.Length)];
            Erase();
            console.MarkupInterpolated($"[green]{frames[frame++ % frames.Count]}[/] {shown}");
            drawnWidth = shown.Length + 2;
        }

        public void Erase()
        {
            if (drawnWidth > 0)
            {
                Console.Error.Write($"\r{new string(' ', drawnWidth)}\r");
                drawnWidth = 0;
            }
        }
    }
}
