using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The features of a study, in the first file's order, and each file's column for them.</summary>
internal sealed class FeatureChoice(IReadOnlyList<string> names, int[][] columns)
{
    /// <summary>How many names a finding lists: all the channels of a large panel.</summary>
    private const int MostListed = 60;

    public IReadOnlyList<string> Names => names;

    public static FeatureChoice Make(PointFile[] files, PointRequest request, List<Finding> findings)
    {
        List<int>[] picked = Array.ConvertAll(files, file => Pick(file, request));

        // A column that one sample takes for a feature is one in all, if all have it.
        string[] wanted = [.. files.SelectMany((file, at) => picked[at].Select(c => file.Columns[c].Name)).Distinct()];
        Dictionary<string, int>[] numeric = [.. files.Select((file, at) => NumericColumns(file, picked[at]))];
        string[] shared = Array.FindAll(wanted, name => Array.TrueForAll(numeric, has => has.ContainsKey(name)));
        if (wanted.Except(shared).ToArray() is [string lacked, ..] unshared)
        {
            string lacking = files[Array.FindIndex(numeric, has => !has.ContainsKey(lacked))].Name;
            string having = files[Array.FindIndex(numeric, has => has.ContainsKey(lacked))].Name;
            string others = unshared.Length > 1 ? $" (not in every sample: {Words.Examples(unshared, 8)})" : "";
            throw new InputException(lacking, $"it has no feature {Wording.Quote(lacked)}, which {having} has{others}; "
                + "name the shared ones with --features, or leave one out with --features '!NAME'");
        }

        var choice = new FeatureChoice(shared, [.. numeric.Select(has => Array.ConvertAll(shared, name => has[name]))]);
        findings.Add(choice.Describe(files[0], request));
        return choice;
    }

    public static int LabelColumn(PointFile file, string name) =>
        Named(file, name) is [.., int column] ? column : throw NoSuchColumn(file, name, file.Columns);

    public int[] ColumnsOf(int sample) => columns[sample];

    private static Dictionary<string, int> NumericColumns(PointFile file, List<int> picked)
    {
        var columnOf = new Dictionary<string, int>();
        foreach (int column in picked)
        {
            if (!columnOf.TryAdd(file.Columns[column].Name, column))
            {
                string name = Wording.Quote(file.Columns[column].Name);
                throw new InputException(file.Name, $"two columns are named {name}; rename or remove one");
            }
        }

        foreach ((int at, PointColumn column) in file.Columns.Index().Where(column => column.Item.IsNumeric))
        {
            columnOf.TryAdd(column.Name, at);
        }

        return columnOf;
    }

    private static List<int> Pick(PointFile file, PointRequest request)
    {
        int[] labels = [.. request.LabelColumns.Select(name => LabelColumn(file, name))];

        // A comma separates several patterns, unless a column has it in its name.
        ILookup<bool, string> patterns = request.Features
            .SelectMany(given =>
                Named(file, given).Length > 0 ? [given] : given.Split(',', StringSplitOptions.TrimEntries))
            .ToLookup(pattern => pattern.StartsWith('!') && Named(file, pattern).Length == 0);
        IEnumerable<int> taken = patterns[false].Any()
            ? patterns[false].SelectMany(pattern => Matching(file, pattern, labels))
            : Where(file, column => column.Role == ColumnRole.Feature);

        // What is left out need not be in every sample, but a slip of the pen must not pass in a lone file.
        bool mayLack = request.Files.Count > 1 || Directory.Exists(request.Files[0]);
        IEnumerable<int> dropped = patterns[true].SelectMany(pattern => Fitting(file, pattern[1..]) switch
        {
            [] when !mayLack => throw NoSuchColumn(file, pattern[1..], file.Columns),
            var found => found,
        });
        List<int> picked = [.. taken.Except(labels).Except(dropped).Order()];
        return picked.Count > 0 ? picked : throw new InputException(file.Name, "no column of measurements is left"
            + $"{LeftOut(file, [], request)}; --features picks columns of numbers by name");
    }

    private static int[] Matching(PointFile file, string pattern, int[] labels)
    {
        int[] named = Named(file, pattern);
        if (named.Length > 0)
        {
            int[] usable = Array.FindAll(named, column => file.Columns[column].IsNumeric && !labels.Contains(column));
            string content = file.Columns[named[0]].Role == ColumnRole.Id ? "the ids" : "labels or text";
            return usable.Length > 0 ? usable : throw new InputException(
                file.Name, $"column {Wording.Quote(pattern)} holds {content}, so it cannot be a feature");
        }

        int[] fitting = Array.FindAll(
            Fitting(file, pattern), column => file.Columns[column].Role is ColumnRole.Feature or ColumnRole.Optional);
        return fitting.Length > 0
            ? fitting : throw NoSuchColumn(file, pattern, file.Columns.Where(column => column.IsNumeric));
    }

    private static int[] Fitting(PointFile file, string pattern) => Named(file, pattern) is [_, ..] named
        ? named
        : Where(file, column => column.Aliases.Prepend(column.Name).Any(name => FileNames.Matches(pattern, name)));

    private static int[] Named(PointFile file, string name) => Where(file, column => column.Name == name) switch
    {
        [] => Where(file, column => column.Aliases.Contains(name)),
        var found => found,
    };

    private static int[] Where(PointFile file, Func<PointColumn, bool> test) =>
        [.. Enumerable.Range(0, file.Columns.Count).Where(column => test(file.Columns[column]))];

    private static InputException NoSuchColumn(PointFile file, string pattern, IEnumerable<PointColumn> offered) =>
        new(file.Name, $"no column matches {Wording.Quote(pattern)}; "
            + $"there are {Words.Examples(offered.Select(column => Wording.Quote(column.Name)), MostListed)}");

    private static string LeftOut(PointFile file, int[] taken, PointRequest request)
    {
        int[] labels = [.. request.LabelColumns.Select(name => LabelColumn(file, name))];
        string[] groups = [.. Where(file, column => column.Role != ColumnRole.Aside).Except(taken)
            .GroupBy(column => labels.Contains(column) ? "labels" : file.Columns[column].Kind)
            .Where(kind => kind.Key.Length > 0)
            .Select(kind => $"{Words.Examples(kind.Select(column => file.Columns[column].Name), 8)} ({kind.Key})")];
        return groups.Length == 0 ? "" : $"; left out {string.Join("; ", groups)}";
    }

    private Finding Describe(PointFile first, PointRequest request)
    {
        const int ListedOfMany = 5;
        int listed = first.HasChannels ? MostListed : ListedOfMany;
        string leftOut = LeftOut(first, columns[0], request);
        Phrase remedy = request.Features.Count == 0 && leftOut.Length > 0
            ? (Phrase)$"; {Setting.Option("features")} picks others" : (Phrase)"";
        return Finding.Note(
            "features",
            $"took {Words.Count(names.Count, "feature")} ({Words.Examples(names, listed)}){leftOut}{remedy}");
    }
}
