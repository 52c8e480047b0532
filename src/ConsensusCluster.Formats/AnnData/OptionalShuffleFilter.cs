using PureHDF.Filters;

namespace ConsensusCluster.Formats;

/// <summary>
/// HDF5's shuffle filter. On strings of varying length, as R's rhdf5 writes them, HDF5 declares the filter without an
/// element size and marks it as skipped in each chunk. PureHDF 2.2 reads the wrong bit of that mark and runs it anyway.
/// </summary>
internal sealed class OptionalShuffleFilter : IH5Filter
{
    private readonly ShuffleFilter shuffle = new();

    public ushort FilterId => shuffle.FilterId;

    public string Name => shuffle.Name;

    public Memory<byte> Filter(FilterInfo info) => info.Parameters.Length == 0 ? info.Buffer : shuffle.Filter(info);

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        shuffle.GetParameters(chunkDimensions, typeSize, options);
}
