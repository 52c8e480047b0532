namespace ConsensusCluster.Core;

/// <summary>A job's inputs: each under a name of its own, and no run twice.</summary>
internal sealed class InputList
{
    private readonly List<NamedInput> inputs = [];
    private readonly HashSet<string> names = new(StringComparer.Ordinal);

    public InputList(IEnumerable<NamedInput> given)
    {
        foreach (NamedInput input in given)
        {
            Add(input, input.Name);
        }
    }

    public IReadOnlyList<NamedInput> Inputs => inputs;

    /// <summary>
    /// Adds runs, but for those that an earlier job saved and this one was given. Returns all of them under their
    /// final names.
    /// </summary>
    public NamedInput[] AddRuns(NamedInput[] runs, Action<Finding> note)
    {
        ILookup<Partition, string> given = inputs.ToLookup(input => input.Partition, input => input.Name);
        var named = new NamedInput[runs.Length];
        int repeated = 0, alike = 0;
        for (int i = 0; i < runs.Length; i++)
        {
            // Equal content alone proves nothing: on a clear graph, runs of any seed agree.
            NamedInput run = runs[i];
            bool saved = given[run.Partition].Any(name => name.Contains(run.Name, StringComparison.Ordinal));
            repeated += saved ? 1 : 0;
            alike += given.Contains(run.Partition) ? 1 : 0;
            named[i] = saved ? run : Add(run, names.Contains(run.Name) ? $"{run.Name}.new" : run.Name);
        }

        if (repeated > 0)
        {
            note(Finding.Note(
                "runs_repeated",
                $"{repeated:N0} of the runs made here are among the given partitions, and count once; "
                    + $"another {Setting.Option("seed")} makes new ones"));
        }
        else if (alike == runs.Length)
        {
            note(Finding.Note(
                "runs_repeated",
                $"each run made here equals a given partition, and both count; "
                    + $"if those are saved runs, use another {Setting.Option("seed")}"));
        }

        return named;
    }

    private NamedInput Add(NamedInput input, string stem)
    {
        string name = stem;
        for (int copy = 2; !names.Add(name); copy++)
        {
            name = $"{stem} ({copy})";
        }

        inputs.Add(name == input.Name ? input : input with { Name = name });
        return inputs[^1];
    }
}
