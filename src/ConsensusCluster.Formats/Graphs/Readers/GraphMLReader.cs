using System.Text.Unicode;
using System.Xml;

namespace ConsensusCluster.Formats;

/// <summary>
/// Reads GraphML as a stream. A document type is ignored, so no entity is expanded and nothing is fetched.
/// </summary>
internal sealed class GraphMLReader(TextInput input, InputRequest request, EdgeSink sink)
{
    private readonly NodeList nodes = new(input.Name, request, sink);
    private readonly Dictionary<string, string> attributeOfKey = [];
    private readonly Stack<Element> open = [];
    private float defaultWeight = 1;
    private int graphs;
    private Func<bool> isLegacy = () => false;

    public GraphFile Read()
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        try
        {
            using var text = new LineText(input);
            isLegacy = () => text.HasLegacy;
            using var xml = XmlReader.Create(text, settings);
            if (xml.MoveToContent() != XmlNodeType.Element || xml.LocalName != "graphml")
            {
                throw new InputException(input.Name,
                    $"this is XML of the kind {Wording.Quote(xml.LocalName)}, not GraphML; "
                        + "export the graph as GraphML or an edge list");
            }

            while (xml.Read())
            {
                Visit(xml, ((IXmlLineInfo)xml).LineNumber + text.SkippedLines);
            }
        }
        catch (XmlException error)
        {
            throw new InputException(input.Name, error.LineNumber,
                $"the XML is faulty or cut short: {Wording.Quote(error.Message.Split(" Line ")[0])}", error);
        }

        return graphs > 0 ? nodes.Finish() : throw input.Error("there is no <graph> in this GraphML file");
    }

    private void Visit(XmlReader xml, long line)
    {
        if (xml.NodeType == XmlNodeType.Element)
        {
            if (xml.Depth > Limits.Nesting)
            {
                throw new InputException(input.Name, line,
                    $"elements are nested deeper than the limit of {Limits.Nesting}");
            }

            open.Push(Start(xml, line));
        }

        if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && open.TryPeek(out Element? current)
            && current.Owner is { } owner)
        {
            Assign(owner, current.Attribute, xml.Value);
        }
        else if ((xml.NodeType == XmlNodeType.EndElement || (xml.NodeType == XmlNodeType.Element && xml.IsEmptyElement))
            && open.TryPop(out Element? done))
        {
            Finish(done);
        }
    }

    private Element Start(XmlReader xml, long line)
    {
        // What <data> holds belongs to other vocabularies, whatever its names.
        open.TryPeek(out Element? parent);
        var element = new Element(parent?.Kind is "data" or "" ? "" : xml.LocalName, line);
        int Id(string name) => Code(xml.GetAttribute(name)
            ?? throw new InputException(input.Name, line, $"this <{element.Kind}> has no {name}"));
        switch (element.Kind)
        {
            case "key" when xml.GetAttribute("id") is { } key:
                element.Attribute = attributeOfKey[key] = (xml.GetAttribute("attr.name") ?? key).ToUpperInvariant();
                break;
            case "default" when parent is { Kind: "key" }:
                (element.Owner, element.Attribute) = (parent, parent.Attribute);
                break;
            case "data" when xml.GetAttribute("key") is { } key:
                (element.Owner, element.Attribute) = (parent, attributeOfKey.GetValueOrDefault(key)
                    ?? key.ToUpperInvariant());
                break;
            case "node":
                element.First = Id("id");
                break;
            case "edge":
                (element.First, element.Second) = (Id("source"), Id("target"));
                break;
            case "graph" when parent is null && ++graphs > 1:
                throw new InputException(input.Name, line, "the file holds more than one graph");
            case "hyperedge":
                throw new InputException(input.Name, line, "hyperedges are not read");
        }

        return element;
    }

    private void Assign(Element owner, string attribute, string value)
    {
        switch (owner.Kind, attribute)
        {
            case ("node", "LABEL"):
                owner.Label = Code(value);
                break;
            case ("node", "NAME"):
                owner.Name = Code(value);
                break;
            case ("edge" or "key", "WEIGHT"):
                owner.Weight = Numbers.TryParseReal(Token.Encode(value.Trim()), out float weight) ? weight : float.NaN;
                defaultWeight = owner.Kind == "key" ? owner.Weight.Value : defaultWeight;
                break;
        }
    }

    private void Finish(Element element)
    {
        if (element.Kind == "node")
        {
            nodes.AddNode(element.First, element.Label, element.Name, element.Line);
        }
        else if (element.Kind == "edge")
        {
            nodes.AddEdge(new RawEdge(element.First, element.Second, element.Weight ?? defaultWeight), element.Line);
        }
    }

    private int Code(string text) => nodes.Code(text.Trim(), isLegacy());

    private sealed record Element(string Kind, long Line)
    {
        public int First { get; set; }

        public int Second { get; set; }

        public int? Label { get; set; }

        public int? Name { get; set; }

        public float? Weight { get; set; }

        public Element? Owner { get; set; }

        public string Attribute { get; set; } = "";
    }

    /// <summary>
    /// The input as characters, from its first tag on, since XML allows nothing before its declaration.
    /// </summary>
    private sealed class LineText(TextInput input) : TextReader
    {
        private string current = "";
        private int at;

        public int SkippedLines { get; private set; }

        /// <summary>Whether a line so far was not UTF-8.</summary>
        public bool HasLegacy { get; private set; }

        public override int Read(char[] buffer, int index, int count)
        {
            while (at == current.Length && input.TryReadLine(out ReadOnlySpan<byte> line))
            {
                bool leading = input.Line == SkippedLines + 1;
                line = leading ? Token.Trim(line) : line;
                HasLegacy |= !Utf8.IsValid(line);
                SkippedLines += leading && line.IsEmpty ? 1 : 0;
                (current, at) = (leading && line.IsEmpty ? "" : Token.Decode(line) + "\n", 0);
            }

            count = Math.Min(count, current.Length - at);
            current.CopyTo(at, buffer, index, count);
            at += count;
            return count;
        }
    }
}
