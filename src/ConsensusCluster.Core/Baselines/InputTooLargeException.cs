using System.Globalization;

namespace ConsensusCluster.Core;

/// <summary>A baseline with a table of vertex pairs refuses an input, before it takes the memory.</summary>
public sealed class InputTooLargeException : Exception
{
    internal InputTooLargeException(string method, int vertexCount, double neededBytes, long allowedBytes)
        : base(string.Create(
            CultureInfo.InvariantCulture,
            $"{method} would need about {neededBytes / 1e9:#,0.0##} GB for its table of vertex pairs at "
            + $"{vertexCount:N0} vertices, and may use {allowedBytes / 1e9:#,0.0##} GB here; "
            + $"the median method needs no such table"))
    {
    }
}
