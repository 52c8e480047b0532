namespace ConsensusCluster.Core;

/// <summary>
/// A JSON object in the making. A value is a number, a boolean, text, a <see cref="Finding"/>, a
/// <see cref="ResultTable"/>, further fields, or a sequence of any of these.
/// </summary>
internal sealed class FieldList : List<(string Key, object Value)>
{
    public void AddIfKnown(string key, object? value)
    {
        if (value is not null)
        {
            Add((key, value));
        }
    }
}
