namespace ConsensusCluster.Formats;

/// <summary>Keeps the words of a title, or of a label before each cluster, from becoming vertices.</summary>
internal static class ClusterListTitle
{
    private const int FewestIds = 4, MostTitleWords = 6;

    /// <summary>Skips a first line of words above ids that are unlike them.</summary>
    /// <exception cref="InputException">Every line starts with the name of its cluster.</exception>
    public static void Skip(TextInput input, Sample sample, InputRequest request, List<string> notes)
    {
        List<SampleRow> rows = sample.Rows;
        if (rows.Count > 1
            && (rows.TrueForAll(row => row.Cells.Take(2).Any(cell => cell.EndsWith(':'))) || StartWithNames(rows)))
        {
            throw new InputException(input.Name, rows[0].Line, "each line seems to start with the name of its cluster; "
                + "remove those, so that a line lists only vertices");
        }

        string[] ids = [.. rows.Skip(1).SelectMany(row => row.Cells).Where(cell => cell.Length > 0)];
        string shape = ids.Length >= FewestIds ? TopRow.Shape(ids[0]) : "";
        if (request.TableHeader == false || ids.Length < FewestIds)
        {
            return;
        }

        // A number within a title is no vertex, but a name of the family is.
        string[] words = Array.FindAll(rows[0].Cells, cell => cell.Length > 0 && !Sample.IsReal(cell));
        bool standsApart = shape.EndsWith('0') && ids.All(id => TopRow.Shape(id) == shape)
            && !words.Any(word => TopRow.Shape(word) == shape);
        bool speaksOfClusters = rows[0].Count <= MostTitleWords && words.Any(ColumnWords.NameClusters)
            && !ids.Any(ColumnWords.NameClusters);
        if (words.Length > 0 && words[0] == rows[0][0] && !words[0].Any(char.IsDigit)
            && 2 * words.Length >= rows[0].Count
            && (standsApart || (speaksOfClusters && ids.Length >= ColumnProfile.ManyValues)))
        {
            notes.Add(
                $"{input.Name}: skipped {rows[0].Quoted} as a title; --partition-format clusters reads it as vertices");
            input.SkipLines(rows[0].Line);
        }
    }

    /// <summary>
    /// Refuses a few words among many numbers, where they lead their lines as headings and remarks do.
    /// </summary>
    public static void CheckWords(PartitionFile file)
    {
        IdList ids = file.Ids!;
        int names = ids.Codes.NameCount;
        if (names == 0 || ids.Count < ColumnProfile.ManyValues || 5L * names > ids.Count)
        {
            return;
        }

        // Such a list keeps the order of the file.
        int[] words =
            [.. Enumerable.Range(0, ids.Count).Where(row => ids.CodeAt(row) < 0 && !Sample.IsWhole(ids[row]))];
        if (words.Length > 0
            && words.All(row => row == 0 || ids.CodeAt(row - 1) < 0 || file.LineOf(row - 1) != file.LineOf(row)))
        {
            throw new InputException(file.Name, file.LineOf(words[0]),
                $"{Wording.Quote(ids[words[0]])} stands among numbers, so it seems "
                + "to be a heading or a remark; remove such words or, if they are vertices, "
                + "say --partition-format clusters");
        }
    }

    // The first cells are a numbered series to which no other cell belongs.
    private static bool StartWithNames(List<SampleRow> rows)
    {
        string shape = TopRow.Shape(rows[0][0]);
        string[] members = [.. rows.SelectMany(row => row.Cells.Skip(1)).Where(cell => cell.Length > 0)];
        return shape.EndsWith('0') && members.Length >= Math.Max(8, 2 * rows.Count)
            && rows.TrueForAll(row => row.Count > 1 && TopRow.Shape(row[0]) == shape)
            && !members.Any(cell => TopRow.Shape(cell) == shape);
    }
}
