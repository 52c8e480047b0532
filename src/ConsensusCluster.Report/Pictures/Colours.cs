namespace ConsensusCluster.Report;

/// <summary>The colours of all pictures. Blue and orange stay apart for readers who confuse red and green.</summary>
internal static class Colours
{
    public const string Ink = "#1d2430", Faint = "#4a5362", Grey = "#b9bfc9", Rule = "#e4e7ec", White = "#fff";
    public const string Blue = "#1f5fa8", Orange = "#d95f02", PaleOrange = "#fdf0e4";

    /// <summary>Neighbours in this list differ in lightness as well as hue.</summary>
    private static readonly string[] Distinct =
    [
        "#1f5fa8", "#f0a030", "#2a8a6a", "#e88fb4", "#7450a8", "#8cc063", "#c24a2e", "#6fbfe0", "#8a6a3a", "#d8c840",
        "#a83a78", "#58c0b0", "#40506a",
    ];

    /// <summary>From nearly white to dark blue, darker at every step.</summary>
    private static readonly (int Red, int Green, int Blue)[] Ramp =
        [(248, 250, 240), (186, 226, 204), (84, 172, 196), (31, 95, 168), (14, 32, 84)];

    public static string Category(int number) => Distinct[number % Distinct.Length];

    /// <summary>The shade of a level from 0 to 1.</summary>
    public static string Shade(double level)
    {
        double place = Math.Clamp(level, 0, 1) * (Ramp.Length - 1);
        int step = Math.Min((int)place, Ramp.Length - 2);
        var (from, to) = (Ramp[step], Ramp[step + 1]);
        return $"#{Mix(from.Red, to.Red):x2}{Mix(from.Green, to.Green):x2}{Mix(from.Blue, to.Blue):x2}";

        int Mix(int low, int high) => (int)(low + ((high - low) * (place - step)));
    }
}
