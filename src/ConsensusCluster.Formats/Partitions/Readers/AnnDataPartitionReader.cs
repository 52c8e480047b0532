using ConsensusCluster.Core;

namespace ConsensusCluster.Formats;

/// <summary>Reads columns of an AnnData file's <c>obs</c> as partitions.</summary>
internal static class AnnDataPartitionReader
{
    public static PartitionFile Read(
        ByteSource bytes, InputRequest request, ColumnChoice choice, List<Finding> findings) =>
        AnnDataFile.Use(bytes, request, file =>
    {
        choice = choice.For(file.Columns);
        if (choice.IsEmpty)
        {
            throw new InputException(file.Name,
                $"say which columns of obs to read, as {file.Name}:COLUMN; they are {Wording.List(file.Columns)}");
        }

        IdList? ids = file.Ids();
        List<ColumnProfile> partitions = [];
        foreach (int picked in choice.Pick(file.Name, file.Columns, findings))
        {
            (string[] values, int[]? rows) = file.Column(file.Columns[picked]);
            int count = rows?.Length ?? values.Length;
            if (count == 0 || count != (ids?.Count ?? partitions.FirstOrDefault()?.Partition.VertexCount ?? count))
            {
                throw new InputException(file.Name,
                    $"the column {Wording.Quote(file.Columns[picked])} does not have one value for each cell");
            }

            var column = new LabelColumn(file.Name, file.Columns[picked], request, new List<int>(count));
            int[] codes = Array.ConvertAll(values, value => column.CodeOf(Token.Encode(value)));
            int none = column.CodeOf([]);
            for (int row = 0; row < count; row++)
            {
                int value = rows is null ? row : rows[row];
                column.AddCode(value < 0 ? none : codes[value], 0);
            }

            partitions.Add(column.Finish());
        }

        if (partitions.Count > 1)
        {
            findings.Note(file.Name, "columns_taken", $"took {Words.Count(partitions.Count, "column")} as partitions "
                + $"({Words.Examples(partitions.Select(column => column.Name), 8)})");
        }

        return new PartitionFile(file.Name, ids, []).With(partitions) with
        {
            Reading = "read as the obs of AnnData; --id-column changes its ids",
            FirstColumn = partitions[0].Name,
            HasOtherColumns = true,
        };
    });
}
