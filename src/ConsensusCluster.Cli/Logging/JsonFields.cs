using System.Buffers;
using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace ConsensusCluster.Cli;

/// <summary>Writes nested (key, value) lists as JSON, without the start-up cost of a reflecting serializer.</summary>
internal static class JsonFields
{
    /// <summary>
    /// Writes one object and a line end in a single call, so that lines of several writers never mix.
    /// </summary>
    public static void Write(Stream output, IEnumerable<(string Key, object Value)> fields, bool indented)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var options = new JsonWriterOptions
        {
            Indented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        };
        using (var json = new Utf8JsonWriter(buffer, options))
        {
            WriteValue(json, fields);
        }

        buffer.Write("\n"u8);
        output.Write(buffer.WrittenSpan);
    }

    private static void WriteValue(Utf8JsonWriter json, object? value)
    {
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
            case IEnumerable<(string Key, object Value)> fields:
                json.WriteStartObject();
                foreach ((string key, object field) in fields)
                {
                    json.WritePropertyName(key);
                    WriteValue(json, field);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (object? item in items)
                {
                    WriteValue(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteStringValue(value.ToString());
                break;
        }
    }
}
