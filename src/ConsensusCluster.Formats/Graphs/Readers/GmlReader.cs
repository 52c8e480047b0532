using System.Net;
using System.Text.Unicode;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads Graph Modelling Language: nested lists of keys and values, with <c>node</c> and <c>edge</c> lists in a
/// <c>graph</c>.
/// </summary>
internal sealed class GmlReader(TextInput input, InputRequest request, EdgeSink sink)
{
    private readonly NodeList nodes = new(input.Name, request, sink);
    private byte[] text = [];
    private int at;

    private enum Kind
    {
        End,
        Open,
        Close,
        Value,
    }

    public static bool Recognises(ReadOnlySpan<byte> head)
    {
        for (int found; (found = head.IndexOf("graph"u8)) >= 0;)
        {
            bool startsWord = found == 0 || head[found - 1] <= ' ';
            head = head[(found + "graph".Length)..];
            if (startsWord && head.TrimStart(" \t\n"u8) is [(byte)'[', ..])
            {
                return true;
            }
        }

        return false;
    }

    public GraphFile Read()
    {
        bool found = false;
        while (NextKey(depth: 0) is { } key)
        {
            Kind kind = NextValue(key, out _);
            if (kind == Kind.Open && key == "GRAPH")
            {
                found = found ? throw input.Error("the file holds more than one graph") : true;
                ReadGraph();
            }
            else if (kind == Kind.Open)
            {
                SkipList(depth: 1);
            }
        }

        return found ? nodes.Finish()
            : throw input.Error(
                "there is no 'graph [' in this GML file; if it is another format, name it with --graph-format");
    }

    private void ReadGraph()
    {
        while (NextKey(depth: 1) is { } key)
        {
            if (NextValue(key, out _) != Kind.Open)
            {
                continue;
            }

            if (key is "NODE" or "EDGE")
            {
                ReadElement(isNode: key == "NODE");
            }
            else
            {
                SkipList(depth: 2);
            }
        }
    }

    private void ReadElement(bool isNode)
    {
        long line = input.Line;
        int? id = null, label = null, name = null, source = null, target = null;
        float? weight = null, value = null;
        while (NextKey(depth: 2) is { } key)
        {
            if (NextValue(key, out ReadOnlySpan<byte> content) == Kind.Open)
            {
                SkipList(depth: 3);
                continue;
            }

            id = isNode && key == "ID" ? Code(content) : id;
            label = isNode && key == "LABEL" ? Code(content) : label;
            name = isNode && key == "NAME" ? Code(content) : name;
            source = !isNode && key == "SOURCE" ? Code(content) : source;
            target = !isNode && key == "TARGET" ? Code(content) : target;
            static float? Number(ReadOnlySpan<byte> text) =>
                Numbers.TryParseReal(text, out float number) ? number : null;
            weight = !isNode && key == "WEIGHT" ? Number(content) ?? float.NaN : weight;
            value = !isNode && key == "VALUE" ? Number(content) ?? value : value;
        }

        if (isNode)
        {
            nodes.AddNode(id ?? throw new InputException(input.Name, line, "this node has no id"), label, name, line);
        }
        else
        {
            nodes.AddEdge(source is null || target is null
                ? throw new InputException(input.Name, line, "this edge lacks a source or a target")
                : new RawEdge(source.Value, target.Value, weight ?? value ?? 1), line);
        }
    }

    private int Code(ReadOnlySpan<byte> value) => value.Contains((byte)'&')
        ? nodes.Code(WebUtility.HtmlDecode(Token.Decode(value)), wasLegacy: !Utf8.IsValid(value))
        : nodes.Code(value);

    private void SkipList(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw input.Error($"lists are nested deeper than the limit of {Limits.Nesting}");
        }

        while (NextKey(depth) is { } key)
        {
            if (NextValue(key, out _) == Kind.Open)
            {
                SkipList(depth + 1);
            }
        }
    }

    /// <summary>The next key in upper case, or null at the end of the list.</summary>
    private string? NextKey(int depth) => Next(out ReadOnlySpan<byte> key) switch
    {
        Kind.Value => Token.Decode(key).ToUpperInvariant(),
        Kind.Close when depth > 0 => null,
        Kind.End => depth == 0 ? null : throw input.Error("the file is cut short: a '[' is never closed"),
        _ => throw input.Error("expected a key, but found a bracket"),
    };

    private Kind NextValue(string key, out ReadOnlySpan<byte> value) =>
        Next(out value) is (Kind.Value or Kind.Open) and var kind
            ? kind : throw input.Error($"the key {Wording.Quote(key.ToLowerInvariant())} has no value");

    private Kind Next(out ReadOnlySpan<byte> value)
    {
        value = [];
        while (at == text.Length || Token.IsBlank(text[at]) || text[at] == '#')
        {
            if (at < text.Length && text[at] != '#')
            {
                at++;
            }
            else if (input.TryReadLine(out ReadOnlySpan<byte> line))
            {
                (text, at) = (line.ToArray(), 0);
            }
            else
            {
                return Kind.End;
            }
        }

        if (text[at] is (byte)'[' or (byte)']')
        {
            return text[at++] == '[' ? Kind.Open : Kind.Close;
        }

        value = text[at] == '"' ? NextString() : NextWord();
        return Kind.Value;
    }

    private ReadOnlySpan<byte> NextWord()
    {
        int start = at;
        at = text.AsSpan(at).IndexOfAny(" \t[]"u8) is >= 0 and int length ? at + length : text.Length;
        return text.AsSpan(start..at);
    }

    private ReadOnlySpan<byte> NextString()
    {
        long first = input.Line;
        int length;
        while ((length = text.AsSpan(at + 1).IndexOf((byte)'"')) < 0)
        {
            if (input.Line - first + 1 >= Limits.LinesInField || !input.TryReadLine(out ReadOnlySpan<byte> line))
            {
                throw Fields.OpenQuote(input.Name, first, input.Line - first + 1);
            }

            (text, at) = ([.. text.AsSpan(at), (byte)' ', .. line], 0);
        }

        at += length + 2;
        return text.AsSpan(at - 1 - length, length);
    }
}
