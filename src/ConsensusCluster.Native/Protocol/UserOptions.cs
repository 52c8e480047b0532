using System.Globalization;
using System.Text.Json;
using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// The user's options, under their names in Python and R. This checks that each is of its type, and that the call has
/// it; Core checks their ranges. A null is an option that was not given.
/// </summary>
internal sealed class UserOptions(Dictionary<string, JsonElement> given, Language language)
{
    private readonly HashSet<string> known = [];

    public bool Has(string name) => Find(name) is not null;

    public bool Flag(string name, bool otherwise = false) => Find(name)?.ValueKind switch
    {
        null => otherwise,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw WrongType(name, $"{language.True} or {language.False}"),
    };

    public int? Count(string name) => (int?)Whole(name, int.MinValue, int.MaxValue);

    public long? Whole(string name, long least = long.MinValue, long most = long.MaxValue)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        if (value.ValueKind != JsonValueKind.Number || value.GetRawText().AsSpan().ContainsAny(".eE"))
        {
            throw WrongType(name, "a whole number");
        }

        return value.TryGetInt64(out long number) && number >= least && number <= most
            ? number
            : throw Refusal.Of($"{name} cannot be as large as {value.GetRawText()}");
    }

    public double? Real(string name) =>
        Find(name) is { } value ? RealOf(value) ?? throw WrongType(name, "a number") : null;

    public double[]? Reals(string name) =>
        Several(name)?.Select(value => RealOf(value) ?? throw WrongType(name, "one or more numbers")).ToArray();

    public bool IsText(string name) => Find(name) is { ValueKind: JsonValueKind.String };

    public string? Text(string name) =>
        Find(name) is { } value ? TextOf(value) ?? throw WrongType(name, "text") : null;

    public string[]? Texts(string name) =>
        Several(name)?.Select(value => TextOf(value) ?? throw WrongType(name, "text, or a list of texts")).ToArray();

    /// <summary>A value that may be written as text or as a number.</summary>
    public string? TextOrNumber(string name) =>
        Find(name) is { ValueKind: JsonValueKind.Number } number ? number.GetRawText() : Text(name);

    public string? OneOf(string name, params string[] words)
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        return TextOf(value) is string word && words.Contains(word)
            ? word
            : throw Refusal.Of($"{name} must be one of {string.Join(", ", words)}, not {value.GetRawText()}");
    }

    /// <summary>Refuses an option that nothing has asked for, since it would have no effect.</summary>
    public void RefuseOthers(Setting call)
    {
        foreach ((string name, JsonElement value) in given)
        {
            if (!known.Contains(name) && value.ValueKind != JsonValueKind.Null)
            {
                throw new WrongTypeException($"{language.Spell(call)} has no option {name}");
            }
        }
    }

    private static string? TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : null;

    // JSON has no numbers for these three.
    private static double? RealOf(JsonElement value) => TextOf(value) switch
    {
        "NaN" or "Infinity" or "-Infinity" => double.Parse(value.GetString()!, CultureInfo.InvariantCulture),
        _ => value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null,
    };

    private JsonElement? Find(string name)
    {
        known.Add(name);
        return given.TryGetValue(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    private JsonElement[]? Several(string name) => Find(name) switch
    {
        null => null,
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
        { } one => [one],
    };

    private WrongTypeException WrongType(string name, string kind) =>
        new($"{name} must be {kind}, not {given[name].GetRawText()}");
}

/// <summary>What Python calls a TypeError.</summary>
internal sealed class WrongTypeException(string message) : Exception(message);
