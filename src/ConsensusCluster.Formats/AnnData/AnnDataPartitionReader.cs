namespace ConsensusCluster.Formats;

/// <summary>Reads columns of an AnnData file's <c>obs</c> as partitions.</summary>
internal static class AnnDataPartitionReader
{
    public static PartitionFile Read(ByteSource bytes, InputRequest request, ColumnChoice choice, List<string> notes) => AnnDataFile.Use(bytes, request, file =>
    {
        if (choice.IsEmpty)
        {
            throw new InputException(file.Name, $"say which columns of obs to read, with --columns or {file.Name}:COLUMN; they are {ColumnChoice.List(file.Columns)}");
        }

        IdList? ids = file.Ids();
        var partitions = new List<NamedPartition>();
        long unclustered = 0;
        foreach (int picked in choice.Pick(file.Name, file.Columns))
        {
            var column = new LabelColumn(file.Name, file.Columns[picked], request.MissingLabels);
            (string[] values, int[]? rows) = file.Column(file.Columns[picked]);
            int[] codes = Array.ConvertAll(values, value => column.CodeOf(Token.Encode(value)));
            int none = column.CodeOf([]);
            foreach (int code in rows is null ? codes : Array.ConvertAll(rows, row => row < 0 ? none : codes[row]))
            {
                column.AddCode(code, 0);
            }

            partitions.Add(column.Finish());
            unclustered += column.Unclustered;
            if (partitions[^1].Partition.VertexCount != (ids?.Count ?? partitions[0].Partition.VertexCount) || codes.Length + rows?.Length == 0 || ids?.Count == 0)
            {
                throw new InputException(file.Name, $"the column {Wording.Quote(partitions[^1].Name)} does not have one value for each cell");
            }
        }

        if (partitions.Count > 1)
        {
            notes.Add($"{file.Name}: took {Wording.Count(partitions.Count, "column")} as partitions ({Wording.Examples(partitions.Select(column => column.Name), 8)})");
        }

        return new PartitionFile(file.Name, ids, partitions) { Unclustered = unclustered };
    });
}
