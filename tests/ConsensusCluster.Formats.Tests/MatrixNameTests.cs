using System.Globalization;

namespace ConsensusCluster.Formats.Tests;

/// <summary>The first row of a symmetric matrix equals its first column, whether they are names or values.</summary>
public sealed class MatrixNameTests : Inputs
{
    private const int Size = 12;

    [Theory]
    [InlineData("1", "0.00000", ",")]
    [InlineData("0", "0.000000000000000000e+00", " ")]
    [InlineData("nan", "0.00000", "\t")]
    [InlineData("inf", "0.00000", ",")]
    [InlineData("", "0.00000", ",")]
    [InlineData("0", "0", ",")]
    public void AMatrixWithoutNamesKeepsItsFirstVertex(string diagonal, string format, string separator)
    {
        // No two values are the same. As whole numbers they are counts of fibres.
        string Cell(int i, int j) => i == j ? diagonal
            : (Value(i, j) / (format == "0" ? 1 : 1000.0)).ToString(format, CultureInfo.InvariantCulture);
        InputRequest request = Request(Table(separator, Cell));
        Assert.All([GraphFormat.Auto, GraphFormat.DenseMatrix], format =>
        {
            LoadedInputs inputs = InputLoader.Load(request with { GraphFormat = format });
            Assert.Equal((Size, 66, "0", "11"),
                (inputs.Ids.Count, inputs.Graph!.EdgeCount, inputs.Ids[0], inputs.Ids[11]));
        });
    }

    [Fact]
    public void AFaultyCornerDoesNotTurnValuesIntoNames()
    {
        string WithCorner(string corner) => corner + Table(",", (i, j) => i == j ? "1" : $"0.{Value(i, j)}")[1..];
        Assert.Equal(Size, Load(WithCorner("")).Ids.Count);
        Assert.Contains("g:1: expected a number in column 1", Refusal(Request(WithCorner("about 1"))));
    }

    [Fact]
    public void ValuesThatRepeatLateInTheFirstRowAreNoNames()
    {
        string Cell(int i, int j) =>
            i == j || (Math.Min(i, j) == 0 && i + j > 297) ? "0" : $"0.{Value(i, j) + (i * j)}1";
        LoadedInputs inputs = Load(Table(",", Cell, 300));
        Assert.Equal((300, (300 * 299 / 2) - 2), (inputs.Ids.Count, inputs.Graph!.EdgeCount));
    }

    [Theory]
    [InlineData("0", 1, true)]
    [InlineData("0", -1, true)]
    [InlineData("", -1, false)]
    [InlineData("id", -1, false)]
    public void WholeNumbersAroundOtherValuesAreNames(string corner, int step, bool isInDoubt)
    {
        string Cell(int i, int j) => (i, j) switch
        {
            (0, 0) => corner,
            (0, _) or (_, 0) => $"{500 + (step * 7 * (i + j))}",
            _ => i == j ? "1" : $"0.{Value(i, j)}",
        };
        LoadedInputs inputs = Load(Table(",", Cell));
        Assert.Equal((Size - 1, $"{500 + (step * 7)}"), (inputs.Ids.Count, RowIds(inputs)[0]));
        Assert.Equal(isInDoubt, inputs.Findings.Any(finding => finding.Option?.Name == "graph-header"));
    }

    [Fact]
    public void ColumnsMayComeInAnotherOrder() => Assert.Equal(
        "c-b:0.25 c-a:0.5 b-a:0.75", Edges(Load(",c,b,a\na,0.5,0.75,1\nb,0.25,1,0.75\nc,1,0.25,0.5\n")));

    [Fact]
    public void ANameThatOnlyARowHasIsNamed() => Assert.Contains(
        "g:4: row 3 of the matrix is named 'z' and column 3 'c'",
        Refusal(Request(",a,b,c\na,1,0.75,0.5\nb,0.75,1,0.25\nz,0.5,0.25,1\n")));

    private static int Value(int i, int j) => 2 + (((Math.Min(i, j) * Size) + Math.Max(i, j)) * 389 % 997);

    private static string Table(string separator, Func<int, int, string> cell, int size = Size) => string.Concat(
        Enumerable.Range(0, size)
            .Select(i => string.Join(separator, Enumerable.Range(0, size).Select(j => cell(i, j))) + "\n"));
}
