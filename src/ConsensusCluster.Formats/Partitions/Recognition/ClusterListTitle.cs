namespace ConsensusCluster.Formats;

/// <summary>Keeps the words of a title, or of a label before each cluster, from becoming vertices.</summary>
internal static class ClusterListTitle
{
    private const int FewestIds = 4;

    /// <summary>Skips a first line of words above ids that are all of one other family.</summary>
    /// <exception cref="InputException">Every line starts with the name of its cluster.</exception>
    public static void Skip(TextInput input, Sample sample, InputRequest request, List<string> notes)
    {
        List<SampleRow> rows = sample.Rows;
        if (rows.Count > 1 && rows.TrueForAll(row => row.Cells.Take(2).Any(cell => cell.EndsWith(':'))))
        {
            throw new InputException(input.Name, rows[0].Line,
                "each line starts with the name of its cluster and a colon; remove those, so that a line lists only vertices");
        }

        string[] ids = [.. rows.Skip(1).SelectMany(row => row.Cells).Where(cell => cell.Length > 0)];
        string shape = ids.Length >= FewestIds ? TopRow.Shape(ids[0]) : "";
        if (request.TableHeader == false || !shape.EndsWith('0'))
        {
            return;
        }

        // A number within a title is no vertex, but a name of the family is.
        string[] words = Array.FindAll(rows[0].Cells, cell => cell.Length > 0 && !Sample.IsReal(cell));
        if (words.Length > 0 && words[0] == rows[0][0] && !words[0].Any(char.IsDigit) && 2 * words.Length >= rows[0].Count
            && !words.Any(word => TopRow.Shape(word) == shape) && ids.All(id => TopRow.Shape(id) == shape))
        {
            notes.Add($"{input.Name}: skipped {rows[0].Quoted} as a title; --partition-format clusters reads it as vertices");
            input.SkipLines(rows[0].Line);
        }
    }
}
