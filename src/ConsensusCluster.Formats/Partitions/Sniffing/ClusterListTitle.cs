namespace ConsensusCluster.Formats;

/// <summary>Keeps the words of a title, or of a label before each cluster, from becoming vertices.</summary>
internal static class ClusterListTitle
{
    private const int FewestIds = 4, MostTitleWords = 6;

    /// <summary>A first line of words above ids that are unlike them.</summary>
    /// <exception cref="InputException">Every line starts with the name of its cluster.</exception>
    public static SampleRow? Find(string file, Sample sample, bool? hasHeader)
    {
        List<SampleRow> rows = sample.Rows;
        if (rows.Count > 1
            && (rows.TrueForAll(row => row.Cells.Take(2).Any(cell => cell.EndsWith(':'))) || StartWithNames(rows)))
        {
            throw new InputException(file, rows[0].Line, "each line seems to start with the name of its cluster; "
                + "remove those, so that a line lists only vertices");
        }

        string[] ids = [.. rows.Skip(1).SelectMany(row => row.Cells).Where(cell => cell.Length > 0)];
        string shape = ids.Length >= FewestIds ? Sample.Shape(ids[0]) : "";
        if (hasHeader == false || ids.Length < FewestIds)
        {
            return null;
        }

        // A number within a title is no vertex, but a name of the family is.
        string[] words = Array.FindAll(rows[0].Cells, cell => cell.Length > 0 && !Sample.IsReal(cell));
        bool standsApart = shape.EndsWith('0') && ids.All(id => Sample.Shape(id) == shape)
            && !words.Any(word => Sample.Shape(word) == shape);
        bool speaksOfClusters = rows[0].Count <= MostTitleWords && words.Any(Vocabulary.NamesClusters)
            && !ids.Any(Vocabulary.NamesClusters);
        bool isWords = words.Length > 0 && words[0] == rows[0][0] && !words[0].Any(char.IsDigit)
            && 2 * words.Length >= rows[0].Count;
        return isWords && (standsApart || (speaksOfClusters && ids.Length >= ColumnProfile.ManyValues)) ? rows[0]
            : null;
    }

    // The first cells are a numbered series to which no other cell belongs.
    private static bool StartWithNames(List<SampleRow> rows)
    {
        string shape = Sample.Shape(rows[0][0]);
        string[] members = [.. rows.SelectMany(row => row.Cells.Skip(1)).Where(cell => cell.Length > 0)];
        return shape.EndsWith('0') && members.Length >= Math.Max(8, 2 * rows.Count)
            && rows.TrueForAll(row => row.Count > 1 && Sample.Shape(row[0]) == shape)
            && !members.Any(cell => Sample.Shape(cell) == shape);
    }
}
