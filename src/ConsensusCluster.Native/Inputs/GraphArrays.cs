using ConsensusCluster.Core;

namespace ConsensusCluster.Native;

/// <summary>
/// A graph in the caller's memory: compressed rows (<see cref="Starts"/> and <see cref="Targets"/>), pairs
/// (<see cref="Sources"/> and <see cref="Targets"/>), or a dense matrix (<see cref="Values"/> alone). Direction does
/// not count, so columns serve as rows. Vertices count from 0.
/// </summary>
internal sealed unsafe record GraphArrays
{
    /// <summary>The graph's own vertices. The job may have more, without edges.</summary>
    public int Rows { get; init; }

    /// <summary>Where each row starts, and the last one ends, as int32 or int64.</summary>
    public ForeignArray? Starts { get; init; }

    /// <summary>Each entry's row, as int32.</summary>
    public ForeignArray? Sources { get; init; }

    /// <summary>Each entry's column, as int32.</summary>
    public ForeignArray? Targets { get; init; }

    /// <summary>Each entry's value, as float32 or float64. Without them, each is 1.</summary>
    public ForeignArray? Values { get; init; }

    /// <summary>Each row's number in the job, as int32, if that is not its own.</summary>
    public ForeignArray? Numbers { get; init; }

    /// <summary>In a matrix a zero is no edge, and an edge that comes in both directions is no repeat.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>Whether each edge is in the rows of both its ends, and is one edge.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>What a matrix is called in the object that holds it.</summary>
    public string? Name { get; init; }

    /// <summary>The names of the attributes of the edges; null for a matrix.</summary>
    public string[]? Attributes { get; init; }

    /// <summary>The first few names of the vertices that only the partitions have.</summary>
    public string[]? Lacks { get; init; }

    public bool IsDense => Targets is null;

    public long Entries => Starts is null ? (Targets ?? Values)!.Length : StartOf(Rows);

    /// <summary>The first entry of a row of compressed rows or of a dense matrix.</summary>
    public long StartOf(int row) => Starts switch
    {
        null => (long)row * Rows,
        _ when Starts.Holds<int>() => Starts.Pointer<int>()[row],
        _ => Starts.Pointer<long>()[row],
    };

    /// <summary>Libraries let anyone set a matrix's arrays. Each vertex is checked later, as it is read.</summary>
    public void CheckLengths()
    {
        bool fit = (Starts, Sources) switch
        {
            (not null, _) => Starts.Length == Rows + 1L && StartsAscend() && Entries <= Targets!.Length,
            (_, not null) => Sources.Length == Targets!.Length,
            _ => Entries == (long)Rows * Rows,
        };
        if (!fit || Values?.Length < Entries)
        {
            throw Refusal.Of("the graph is damaged: its arrays do not fit each other");
        }
    }

    private bool StartsAscend()
    {
        int row = 0;
        while (row < Rows && StartOf(row) <= StartOf(row + 1))
        {
            row++;
        }

        return row == Rows && StartOf(0) == 0;
    }
}
