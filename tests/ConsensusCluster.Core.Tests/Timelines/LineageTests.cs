namespace ConsensusCluster.Core.Tests;

public class LineageTests
{
    // A letter for each three vertices. The digits are the numbers that they get.
    [Theory]
    [InlineData("aab bba", "001 001", "")]
    [InlineData("aab- aabc", "001- 0012", "1 Birth >2")]
    [InlineData("aab aa-", "001 00-", "1 Death 1>")]
    [InlineData("aaab aacb", "0001 0021", "1 Split 0>0+2")]
    [InlineData("aabc aaac", "0012 0002", "1 Merge 0+1>0")]
    [InlineData("aab- aa-- aa-c", "001- 00-- 00-2", "1 Death 1>; 2 Birth >2")]
    [InlineData("ab aa ba", "01 00 01", "1 Merge 0+1>0; 2 Split 0>0+1")]
    [InlineData("ab a- a- a- a- a- ab", "01 0- 0- 0- 0- 0- 01", "")]
    [InlineData("ab a- a- a- a- a- a- ab", "01 0- 0- 0- 0- 0- 0- 02", "1 Death 1>; 7 Birth >2")]
    [InlineData("aa-- -aa- --aa", "00-- -00- --00", "")]
    [InlineData("aaabb aabbb", "00011 00111", "")]
    public void NumbersLastAndEventsExplainTheRest(string slices, string numbers, string events)
    {
        var lineage = new Lineage();

        string[] found = [.. slices.Split(' ').Select(slice => Add(lineage, slice, groupSize: 3))];

        Assert.Equal(numbers, string.Join(' ', found));
        Assert.Equal(events, Series.InWords(lineage.Events));
    }

    [Theory]
    [InlineData("aaaaabbbbb", "aaaccbbbbb")]
    [InlineData("aaaaaaaaaabbbbbbbbbbcccccccccc", "aaaaaaaaaxbbbbbbbbbxcccccccccx")]
    public void StraysAreNoEvent(string usual, string withStrays)
    {
        var lineage = new Lineage();

        Array.ForEach([usual, withStrays, usual], slice => Add(lineage, slice, groupSize: 1));

        Assert.Empty(lineage.Events);
    }

    [Fact]
    public void OneSurvivorDoesNotCarryANumberToNewcomers()
    {
        var lineage = new Lineage();

        Add(lineage, "aaaaaaaaaaaaaaaabbbbbbbbbbbb-----------", groupSize: 1);
        Add(lineage, "aaaaaaaaaaaaaaaa-----------cccccccccccc", groupSize: 1);

        Assert.Equal("1 Birth >2; 1 Death 1>", Series.InWords(lineage.Events));
    }

    [Fact]
    public void TheCoreIsTheGroupsThatNoSliceParts()
    {
        // 3 misses a slice, 4 strays once, 5 to 7 move together, and 8 is seldom there.
        string[] clusters = ["00000111-", "000-0111-", "00001000-", "000000000"];
        TrackedSlice[] slices = Array.ConvertAll(clusters, slice => new TrackedSlice(
            "",
            Enumerable.Range(0, slice.Length).Where(vertex => slice[vertex] != '-').ToArray(),
            slice.Where(digit => digit != '-').Select(digit => digit - '0').ToArray(),
            default));

        Assert.Equal([[0, 1, 2, 3], [5, 6, 7]], CoreGroups.Of(slices, 9));
    }

    private static string Add(Lineage lineage, string slice, int groupSize)
    {
        int[] vertices = [.. Enumerable.Range(0, groupSize * slice.Length).Where(v => slice[v / groupSize] != '-')];
        int[] numbers = lineage.Add(vertices, Partition.FromLabels([.. vertices.Select(v => slice[v / groupSize])]));
        return string.Concat(slice.Select((letter, group) =>
            letter == '-' ? "-" : $"{numbers[Array.IndexOf(vertices, groupSize * group)]}"));
    }
}
