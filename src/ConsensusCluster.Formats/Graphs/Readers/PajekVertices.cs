namespace ConsensusCluster.Formats;

/// <summary>
/// The vertices of a Pajek file: 1 to the stated count, or else, as Infomap has it, the numbers that are listed.
/// </summary>
internal sealed class PajekVertices(TextInput input, int? stated)
{
    private readonly IdCodes codes = new();
    private readonly Dictionary<int, int> labelOfNumber = [];
    private IdList numbers = IdList.Range(1, stated ?? 0);
    private InputException? firstOutOfRange;

    public int Count => numbers.Count;

    public void Add(ReadOnlySpan<byte> id, ReadOnlySpan<byte> label)
    {
        if (!Numbers.TryParseCount(id, out long number) || number > int.MaxValue)
        {
            throw stated is null ? input.Error($"expected the number of a vertex, but found {Wording.Quote(id)}")
                : NoSuchVertex(id);
        }

        if (!labelOfNumber.TryAdd((int)number, codes.Add(label)))
        {
            throw input.Error($"vertex {number} is listed twice");
        }

        firstOutOfRange ??= number < 1 || number > stated ? NoSuchVertex(id) : null;
    }

    /// <summary>Ends the list. Numbers out of range are good only if the list is whole.</summary>
    public void Close()
    {
        if (stated is null || (firstOutOfRange is not null && labelOfNumber.Count == stated))
        {
            numbers = IdList.Of([.. labelOfNumber.Keys], codes).Sorted();
        }
        else if (firstOutOfRange is not null)
        {
            throw firstOutOfRange;
        }
    }

    /// <summary>The place of the vertex with this number.</summary>
    public int Find(ReadOnlySpan<byte> id) =>
        Numbers.TryParseCount(id, out long number) && number <= int.MaxValue
            && numbers.PositionOf((int)number) is >= 0 and int place
            ? place
            : throw NoSuchVertex(id);

    public GraphFile Describe(InputRequest request)
    {
        IdList? labels = labelOfNumber.Count == Count && Count > 0 && request.VertexKey != "id"
            ? IdList.TryCreate([.. Enumerable.Range(0, Count).Select(place => labelOfNumber[numbers.CodeAt(place)])],
                codes, out _)
            : null;
        if (labels is null && request.VertexKey is not (null or "id"))
        {
            throw new InputException(input.Name,
                $"--vertex-key {request.VertexKey} needs every vertex to have a label of its own");
        }

        bool byId = request.VertexKey is null or "id", counted = numbers.RangeStart is 0 or 1;
        Naming?[] namings = [labels is null ? null : new Naming("label", labels), byId && !counted
            ? new Naming("id", numbers) : null];
        return new GraphFile(input.Name, Count)
        {
            Namings = [.. namings.OfType<Naming>()],
            FirstId = numbers.RangeStart == 0 ? 0 : 1,
            IsNumbered = byId && counted,
        };
    }

    private InputException NoSuchVertex(ReadOnlySpan<byte> id) => input.Error(
        $"expected a vertex "
            + $"{(numbers.RangeStart == 1 && Count > 0 ? $"from 1 to {Count}" : "that is listed under *Vertices")}, "
        + $"but found {(id.IsEmpty ? "the end of the line" : Wording.Quote(id))}");
}
