using System.Globalization;
using Akka.Configuration;

namespace ConsensusCluster.Distributed;

/// <summary>The built-in settings, under any that the user gives. docs/cluster.md lists the keys.</summary>
public sealed class NodeSettings
{
    private const string EnvironmentPrefix = "CONSENSUS_";
    private static readonly string[] Durations =
        ["worker-wait", "heartbeat-pause", "down-after", "resend-interval", "chunk-timeout", "straggler-after"];
    private static readonly string[] Counts = ["chunk-window", "attempts"];

    // Parsed on first use, which for the defaults is on the thread that starts the node.
    private readonly Lazy<Config> common = new(() => BuiltIn("common.conf"));
    private readonly Config? overrides;

    private NodeSettings(Config? overrides, string? source) => (this.overrides, Source) = (overrides, source);

    /// <summary>The built-in settings.</summary>
    public static NodeSettings Default { get; } = new(null, null);

    /// <summary>Where the overrides came from, if there are any.</summary>
    internal string? Source { get; }

    internal TimeSpan WorkerWait => Duration("worker-wait");

    internal TimeSpan HeartbeatPause => Duration("heartbeat-pause");

    internal TimeSpan DownAfter => Duration("down-after");

    internal TimeSpan ResendInterval => Duration("resend-interval");

    internal TimeSpan ChunkTimeout => Duration("chunk-timeout");

    internal TimeSpan StragglerAfter => Duration("straggler-after");

    internal int ChunkWindow => Count("chunk-window");

    internal int Attempts => Count("attempts");

    /// <summary>Reads a HOCON file, if any, and over it the environment's CONSENSUS_ variables.</summary>
    /// <exception cref="ClusterSetupException">The file cannot be read, or a setting is not valid.</exception>
    public static NodeSettings Load(string? file) => Load(file, Environment.GetEnvironmentVariable);

    internal static NodeSettings Load(string? file, Func<string, string?> environment)
    {
        NodeSettings settings = file is null ? Default : Default.With(ReadFile(file), file);
        if (environment(EnvironmentPrefix + "HOCON") is { Length: > 0 } hocon)
        {
            settings = settings.With(hocon, EnvironmentPrefix + "HOCON");
        }

        foreach (string key in (string[])[.. Durations, .. Counts])
        {
            string variable = EnvironmentPrefix + key.Replace('-', '_').ToUpperInvariant();
            if (environment(variable) is { Length: > 0 } value)
            {
                settings = settings.With($"consensus.{key} = \"{value}\"", variable);
            }
        }

        return settings;
    }

    /// <summary>Lays HOCON text over these settings. Errors name the <paramref name="source"/>.</summary>
    /// <exception cref="ClusterSetupException">A setting is not valid.</exception>
    public NodeSettings With(string hocon, string source)
    {
        try
        {
            Config added = ConfigurationFactory.ParseString(hocon);
            if (added.IsEmpty)
            {
                return this;
            }

            var settings =
                new NodeSettings(added.WithFallback(overrides), Source is null ? source : $"{Source} or {source}");
            foreach (string key in added.GetConfig("consensus")?.Root.GetObject()
                .Items.Keys ?? Enumerable.Empty<string>())
            {
                settings.Check(key);
            }

            return settings;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The HOCON parser throws exceptions of many kinds.
            throw new ClusterSetupException($"{source}: {error.Message.ReplaceLineEndings(" ")}", error);
        }
    }

    /// <summary>
    /// Akka's configuration: the text that the command line dictates, the user's overrides, then a built-in profile.
    /// </summary>
    internal Config ToConfig(string dictated, string profile)
    {
        Config? user = overrides is null ? null : Workarounds.HonourHandshakeTimeout(overrides);
        Config layers = ConfigurationFactory.ParseString(dictated)
            .WithFallback(user).WithFallback(BuiltIn(profile)).WithFallback(common.Value);
        return Workarounds.Flatten(layers);
    }

    private static Config BuiltIn(string name) =>
        ConfigurationFactory.FromResource(name, typeof(NodeSettings).Assembly);

    private static string ReadFile(string file)
    {
        try
        {
            return File.ReadAllText(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ClusterSetupException($"{file}: cannot read the settings: {error.Message}", error);
        }
    }

    private void Check(string key)
    {
        string value = Holder(key).GetString("consensus." + key);
        if (Durations.Contains(key))
        {
            if (!char.IsAsciiDigit(value.FirstOrDefault()) || Duration(key) < TimeSpan.FromMilliseconds(10)
                || Duration(key) > TimeSpan.FromDays(20))
            {
                throw new FormatException(
                    $"consensus.{key} must be a time from 10ms to 20d, such as 30s, not '{value}'");
            }
        }
        else if (!Counts.Contains(key))
        {
            throw new FormatException(
                $"there is no setting consensus.{key}; there are {string.Join(", ", [.. Durations, .. Counts])}");
        }
        else if (!int.TryParse(value, CultureInfo.InvariantCulture, out int count) || count < 1)
        {
            throw new FormatException($"consensus.{key} must be a whole number from 1, not '{value}'");
        }
    }

    private TimeSpan Duration(string key) => Holder(key).GetTimeSpan("consensus." + key);

    private int Count(string key) => Holder(key).GetInt("consensus." + key);

    private Config Holder(string key) => overrides?.HasPath("consensus." + key) == true ? overrides : common.Value;
}
