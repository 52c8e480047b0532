using System.Buffers;
using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ConsensusCluster.Core;

/// <summary>Writes a <see cref="FieldList"/> as JSON, without the start-up cost of a reflecting serializer.</summary>
internal static class JsonFields
{
    private const int MostPendingBytes = 1 << 16;

    /// <summary>
    /// Writes one object and a line end. One line goes in a single call, so that lines of several writers never mix.
    /// Indented text goes bit by bit, since that of a million clusters is larger than their job.
    /// </summary>
    /// <param name="output">Where to write.</param>
    /// <param name="fields">The object.</param>
    /// <param name="indented">Whether to give each key a line.</param>
    /// <param name="translate">Sees each value first, and may put another in its place.</param>
    public static void Write(
        Stream output, IEnumerable<(string Key, object Value)> fields, bool indented,
        Func<object, object?>? translate = null)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = indented ? new Utf8JsonWriter(output, options) : new Utf8JsonWriter(buffer, options))
        {
            WriteValue(json, fields, translate);
        }

        buffer.Write("\n"u8);
        output.Write(buffer.WrittenSpan);
    }

    /// <summary>A finding's keys, with options spelt in a front end's way.</summary>
    public static FieldList Of(Finding finding, Func<Setting, string> spelling) =>
    [
        ("code", finding.Code),
        ("severity", finding.Severity == Severity.Warning ? "warning" : "note"),
        ("text", finding.Spell(spelling)),
        ("option", finding.Option?.Name!),
    ];

    private static void WriteValue(Utf8JsonWriter json, object? given, Func<object, object?>? translate)
    {
        object? value = given is null || translate is null ? given : translate(given);
        switch (value)
        {
            case null or double.NaN or double.PositiveInfinity or double.NegativeInfinity:
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case int or long:
                json.WriteNumberValue(value is int number ? number : (long)value);
                break;
            case double real:
                json.WriteNumberValue(real);
                break;
            case decimal exact:
                json.WriteNumberValue(exact);
                break;
            case Finding finding:
                WriteValue(json, Of(finding, setting => setting.ToString()), translate);
                break;
            case ResultTable table:
                WriteValue(json, Enumerable.Range(0, table.RowCount).Select(row => RowOf(table, row)), translate);
                break;
            case IEnumerable<(string Key, object Value)> fields:
                json.WriteStartObject();
                foreach ((string key, object field) in fields)
                {
                    json.WritePropertyName(key);
                    WriteValue(json, field, translate);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                {
                    WriteValue(json, item, translate);
                    if (json.BytesPending > MostPendingBytes)
                    {
                        json.Flush();
                    }
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(value.ToString());
                break;
        }
    }

    private static FieldList RowOf(ResultTable table, int row) =>
        [.. table.Columns.Select(column => (column.Name, Cell(column, row)!))];

    private static object? Cell(TableColumn column, int row) => column switch
    {
        WholeColumn whole when whole.Values.Span[row] is >= 0 and int value => value,
        RealColumn real => real.IsShare ? Math.Round(real.Values.Span[row], 4) : real.Values.Span[row],
        TextColumn text when text.Codes.Span[row] is >= 0 and int code => text.Levels[code],
        VertexColumn vertices => vertices.Vertices.Span[row],
        _ => null,
    };
}
