using System.Runtime.InteropServices;

namespace ConsensusCluster.Formats;

/// <summary>Reads one label a line, in vertex order, with or without a header; a Pajek .clu file is such a list.</summary>
internal static class LabelListReader
{
    public static PartitionFile Read(TextInput input, InputRequest request, ColumnChoice choice, List<string> notes)
    {
        Sample sample = Sample.Take(input, Fields.None);
        int star = sample.Rows.FindIndex(0, Math.Min(2, sample.Rows.Count), row => row[0].StartsWith("*Vertices", StringComparison.OrdinalIgnoreCase));
        SampleRow? header = star >= 0 ? sample.Rows[star] : TableHeader.Find(sample, request.TableHeader, input.Name, notes).Header;
        string name = star < 0 && header is not null ? header[0] : "";
        if (name.Length > 0 && !choice.IsEmpty)
        {
            choice.Pick(input.Name, [name], notes);
        }

        input.SkipLines(header?.Line ?? (sample.Rows.Count > 0 && sample.Comment.Length > 0 ? sample.Rows[0].Line - 1 : 0));
        PartitionFile file = ReadLabels(input, name, request.MissingLabels, notes);
        if (star >= 0)
        {
            string[] words = header![0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (words.Length < 2 || !Numbers.TryParseCount(Token.Encode(words[1]), out long promised) || promised != file.RowCount)
            {
                throw new InputException(input.Name, header.Line, $"the header is {Wording.Quote(header[0])}, but the file has {Wording.Count(file.RowCount, "label")}");
            }
        }

        return star >= 0 ? file with { WithBlankLines = null, SingletonIds = null, Reading = "" } : file;
    }

    private static PartitionFile ReadLabels(TextInput input, string name, MissingLabels missing, List<string> notes)
    {
        // A blank line is an empty row or a missing label. Only the number of vertices can tell, so both readings are kept.
        var column = new LabelColumn(input.Name, name, missing);
        var fields = new Fields(Fields.None);
        var comments = new SkippedComments();
        var ids = new IdCodes();
        List<int> codes = [], blankRows = [], idCodes = [];
        while (input.TryReadLine(out ReadOnlySpan<byte> line))
        {
            if (Token.Trim(line).IsEmpty)
            {
                blankRows.Add(codes.Count);
            }
            else if (Token.IsMissing(Token.Trim(line)) || !comments.Skips(line, input.Line))
            {
                fields.SplitRecord(input, line);
                codes.Add(column.CodeOf(fields[0]));
                column.AddCode(codes[^1], input.Line);
                idCodes.Add(ids.Add(fields[0]));
            }
        }

        comments.Report(input.Name, notes);
        if (codes.Count == 0)
        {
            throw new InputException(input.Name, "the file lists no vertices");
        }

        const string Reading = "read as one label a line; --partition-format or --table-header changes that";
        var file = new PartitionFile(input.Name, null, [column.Finish()]) { Unclustered = column.Unclustered, Reading = Reading };
        return file with
        {
            SingletonIds = file.Columns[0].Partition.CommunityCount == codes.Count ? IdList.TryCreate(CollectionsMarshal.AsSpan(idCodes), ids, out _) : null,
            WithBlankLines = blankRows.Count == 0 || missing == MissingLabels.Error ? null : WithBlanks(file, codes, blankRows, column),
        };
    }

    private static PartitionFile WithBlanks(PartitionFile file, List<int> codes, List<int> blankRows, LabelColumn emptied)
    {
        long before = emptied.Unclustered;
        for (int row = 0, blank = 0; row < codes.Count || blank < blankRows.Count;)
        {
            bool isBlank = blank < blankRows.Count && blankRows[blank] == row;
            emptied.AddCode(isBlank ? emptied.CodeOf([]) : codes[row++], 0);
            blank += isBlank ? 1 : 0;
        }

        return file with { Columns = [emptied.Finish()], Unclustered = emptied.Unclustered - before };
    }
}
