using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>The rows of all files, one sample after another, read into one array.</summary>
internal sealed class Study
{
    private readonly PointFile[] files;
    private readonly PointRequest request;

    /// <summary>Each file's first row, and then the number of rows.</summary>
    private readonly int[] starts;

    private readonly int[] ids;
    private readonly IdCodes idNames = new();
    private readonly (int[] Codes, IdCodes Names)[] labels;

    public Study(PointFile[] files, FeatureChoice choice, PointRequest request, Parallelism parallelism)
    {
        (this.files, this.request, starts) = (files, request, new int[files.Length + 1]);
        int features = choice.Names.Count;
        int[] rooms = CountRows(features, parallelism);
        int room = rooms.Sum();
        float[] values = GC.AllocateUninitializedArray<float>(room * features);
        ids = new int[Array.Exists(files, file => file.IdColumn >= 0) ? room : 0];
        labels = [.. request.LabelColumns.Select(_ => (new int[room], new IdCodes()))];
        foreach ((int sample, PointFile file) in files.Index())
        {
            var target = new PointTarget(
                values.AsMemory(starts[sample] * features, rooms[sample] * features),
                choice.ColumnsOf(sample),
                TextTargets(file, starts[sample], rooms[sample]));
            int rows = file.Read(target, parallelism);
            CheckFinite(file, target.Values.Span[..(rows * features)], choice.Names);
            starts[sample + 1] = starts[sample] + rows;
            if (rows == 0)
            {
                file.Findings.Add(Finding.Warning("empty_sample", "it has no points"));
            }
        }

        Values = Count > 0 ? values.AsMemory(0, Count * features) : throw PointFile.NoPoints(files[0].Name);
    }

    public Memory<float> Values { get; }

    private int Count => starts[^1];

    public VertexIds Ids(List<Finding> findings)
    {
        if (ids.Length == 0)
        {
            return VertexIds.Range(Count);
        }

        if (Array.TrueForAll(files, file => file.IdColumn >= 0)
            && IdList.TryCreate(ids.AsSpan(0, Count), idNames, out _) is { } distinct)
        {
            return idNames.Find([]) == IdCodes.Unknown ? new VertexIds(distinct) : throw EmptyId();
        }

        string[] samples = SampleNames();
        var joined = new IdCodes();
        foreach ((int sample, PointFile file) in files.Index())
        {
            Span<int> own = ids.AsSpan(starts[sample]..starts[sample + 1]);
            bool hasIds = file.IdColumn >= 0;
            if (hasIds && IdList.TryCreate(own, idNames, out int repeat) is null)
            {
                Phrase cause = $"row {repeat + 1:N0} repeats the id {idNames.Quoted(own[repeat])}";
                throw new InputException(file.Name, $"{cause}; make the ids distinct, or give --id-column none");
            }

            for (int row = 0; row < own.Length; row++)
            {
                own[row] = joined.Add(Token.Encode($"{samples[sample]}:{idNames.ToString(hasIds ? own[row] : row)}"));
            }
        }

        var all = new VertexIds(IdList.Of(ids.AsSpan(0, Count), joined));
        findings.Add(Finding.Note(
            "ids_by_sample", $"ids do not tell the samples apart, so each starts with its sample, as in '{all[0]}'"));
        return all;
    }

    public Annotation? Samples()
    {
        if (files.Length == 1)
        {
            return null;
        }

        int[] codes = new int[Count];
        for (int sample = 0; sample < files.Length; sample++)
        {
            codes.AsSpan(starts[sample]..starts[sample + 1]).Fill(sample);
        }

        return new Annotation(codes, SampleNames());
    }

    public Dictionary<string, Annotation> Labels() => request.LabelColumns.Index().DistinctBy(column => column.Item)
        .ToDictionary(each => each.Item, each => Annotate(labels[each.Index].Codes, labels[each.Index].Names));

    private static void CheckFinite(PointFile file, ReadOnlySpan<float> values, IReadOnlyList<string> features)
    {
        if (PointChecks.FirstNotFinite(values) is >= 0 and int at)
        {
            (int row, int feature) = Math.DivRem(at, features.Count);
            Phrase place = $"the value in row {row + 1:N0}, column {Wording.Quote(features[feature])}";
            throw new InputException(file.Name, $"{place} {PointChecks.Fault(values[at])}");
        }
    }

    /// <summary>Levels go by their first row, since threads meet them in any order.</summary>
    private Annotation Annotate(int[] codes, IdCodes names)
    {
        var levels = new List<string>();
        var levelOf = new Dictionary<int, int>();
        foreach (ref int code in codes.AsSpan(0, Count))
        {
            if (!levelOf.TryGetValue(code, out int level))
            {
                string label = names.ToString(code);
                levelOf[code] = level = MissingWords.Include(label) ? -1 : levels.Count;
                levels.AddRange(level < 0 ? [] : [label]);
            }

            code = level;
        }

        return new Annotation(codes.AsMemory(0, Count), levels);
    }

    /// <summary>Counts each file's rows, and refuses too many before any value is read.</summary>
    private int[] CountRows(int features, Parallelism parallelism)
    {
        Check(files[0], 0);
        long[] rows = new long[files.Length];
        parallelism.For(files.Length, sample => rows[sample] = files[sample].CountRows());
        long sum = 0;
        for (int sample = 0; sample < files.Length; sample++)
        {
            Check(files[sample], sum += rows[sample]);
        }

        return Array.ConvertAll(rows, count => (int)count);

        void Check(PointFile file, long points)
        {
            if (PointLimits.Objection(points, features) is { } objection)
            {
                throw new InputException(file.Name, objection.ToString());
            }

            long needed = points * features * sizeof(float);
            long available = request.MemoryLimit ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
            if (needed > available)
            {
                string job = $"{Words.Count(points, "point")} of {Words.Count(features, "feature")}";
                (string much, string little) = (MemoryEstimate.InWords(needed), MemoryEstimate.InWords(available));
                throw new InputException(file.Name, $"{job} need {much} of memory, but {little} is available");
            }
        }
    }

    private List<TextTarget> TextTargets(PointFile file, int start, int rows)
    {
        List<TextTarget> texts = [.. request.LabelColumns.Select((name, at) => new TextTarget(
            FeatureChoice.LabelColumn(file, name), labels[at].Codes.AsMemory(start, rows), labels[at].Names))];
        return file.IdColumn < 0 ? texts : [.. texts, new(file.IdColumn, ids.AsMemory(start, rows), idNames)];
    }

    private InputException EmptyId()
    {
        int row = Array.IndexOf(ids, idNames.Find([])), sample = Array.FindLastIndex(starts, start => start <= row);
        Phrase cause = $"row {row - starts[sample] + 1:N0} has no id; fill it in, or give --id-column none";
        return new InputException(files[sample].Name, cause.ToString());
    }

    /// <summary>The shortest of these that tells all files apart: the name's stem, the name, the path.</summary>
    private string[] SampleNames()
    {
        Func<string, string>[] namings = [Stem, Path.GetFileName!, path => path];
        return namings.Select(name => Array.ConvertAll(files, file => name(file.Name)))
            .First(names => names.Distinct().Count() == names.Length);

        static string Stem(string path) =>
            Path.GetFileNameWithoutExtension(path.EndsWith(".gz", StringComparison.Ordinal) ? path[..^3] : path);
    }
}
