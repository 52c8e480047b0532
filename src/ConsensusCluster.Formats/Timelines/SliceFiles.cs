using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads a graph file for each slice, and puts them on one numbering of the vertices.</summary>
internal static class SliceFiles
{
    // Files of one series mostly give the same note.
    private const int MostFindingsOfAKind = 3;

    public static (Timeline Timeline, VertexIds Ids) Read(
        TimelineRequest request, List<Finding> findings, CancellationToken cancellation)
    {
        string[] files = InOrderOfTime(request.Files, findings);
        var names = new IdCodes();
        List<(Graph Graph, int[] Codes)> graphs = [];
        List<Finding> ofFiles = [];
        foreach (string file in files)
        {
            LoadedInputs? loaded = HasNoRows(file, cancellation)
                ? null
                : InputLoader.Load(request.Reading with { Graph = file, Truth = null }, cancellation);
            int[] codes = new int[loaded?.Ids.Count ?? 0];
            for (int vertex = 0; vertex < codes.Length; vertex++)
            {
                codes[vertex] = names.Add(Token.Encode(loaded!.Ids[vertex]));
            }

            graphs.Add((loaded?.Graph ?? Graph.FromEdges(0, []), codes));
            ofFiles.AddRange(loaded?.Findings ?? []);
        }

        findings.AddRange(ofFiles.GroupBy(finding => finding.Code).SelectMany(kind => kind.Take(MostFindingsOfAKind)));
        IdList ids = IdList.Of([.. graphs.SelectMany(slice => slice.Codes).Distinct()], names).Sorted();
        TimeSlice[] slices =
            [.. graphs.Select(slice => TimeSlice.Of(slice.Graph, Array.ConvertAll(slice.Codes, ids.PositionOf)))];
        return (Timeline.FromSlices(ids.Count, slices, NamesOf(files)), new VertexIds(ids));
    }

    // A shell lists g10 before g2, which nobody means.
    private static string[] InOrderOfTime(IReadOnlyList<string> files, List<Finding> findings)
    {
        if (files.CountBy(file => file).FirstOrDefault(file => file.Value > 1).Key is string twice)
        {
            throw new InputException(ByteSource.NameOf(twice), "it is given twice; give each slice a file of its own");
        }

        string[] natural = [.. files.Order(Comparer<string>.Create(NaturalOrder.Compare))];
        bool isOneSeries = files.Select(FileNames.Series).Distinct().Count() == 1;
        if (!isOneSeries || files.SequenceEqual(natural) || !IsAsAShellLists(files))
        {
            return [.. files];
        }

        string order = Words.Examples(natural.Select(file => Path.GetFileName(file)));
        findings.Add(Finding.Note("slice_order", $"took the files in the order of their numbers: {order}"));
        return natural;
    }

    // Most locales pass over punctuation, and so put g10.tsv even before g1.tsv.
    private static bool IsAsAShellLists(IReadOnlyList<string> files) =>
        files.SequenceEqual(files.Order(StringComparer.Ordinal))
        || files.SequenceEqual(files.OrderBy(Vocabulary.Plain, StringComparer.Ordinal));

    // season-1995.tsv is 1995, and spring.tsv is spring.
    private static string[] NamesOf(string[] files)
    {
        string[] stems = Array.ConvertAll(files, file => Path.GetFileName(file)[..StemLength(Path.GetFileName(file))]);
        string[][] choices = [Numbered(stems), stems, Numbered(files)];
        return Array.Find(choices, names => names.Distinct().Count() == files.Length) ?? files;

        static int StemLength(string name)
        {
            string plain = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name;
            return Path.GetExtension(plain).Any(char.IsLetter) ? plain.LastIndexOf('.') : plain.Length;
        }
    }

    // Each name from its first digit to its last, if they differ only there; otherwise none.
    private static string[] Numbered(string[] names)
    {
        (string Name, int First, int End)[] parts = Array.ConvertAll(names, name =>
            (name, name.AsSpan().IndexOfAnyInRange('0', '9'), name.AsSpan().LastIndexOfAnyInRange('0', '9') + 1));
        bool areAlike = parts.All(part => part.First >= 0)
            && parts.Select(part => (part.Name[..part.First], part.Name[part.End..])).Distinct().Count() == 1;
        return areAlike ? Array.ConvertAll(parts, part => part.Name[part.First..part.End]) : [];
    }

    // Nothing, or only the header of an edge list. Alone, such a file would be refused.
    private static bool HasNoRows(string file, CancellationToken cancellation)
    {
        const int LongestHeader = 1024;
        if (FileIdentity.Of(file) is null || new FileInfo(file) is not { Exists: true, Length: <= LongestHeader })
        {
            return false;
        }

        using TimedTable? table = TimedTable.Open(file, hasHeader: true, cancellation);
        return table is not null
            && (table.Width == 0 || (ColumnPair.Ends(table.Names) is not null && !table.TryReadRow()));
    }
}
