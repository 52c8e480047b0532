namespace ConsensusCluster.Core.Tests;

public class PointFindingTests
{
    private static readonly PointSet Plain = Clouds.Blobs(20_000, 4, 3);
    private static readonly PointSet Raw = Clouds.Lattice(20_000, 4, 9).Changed((_, _, x) => Math.Pow(4, x) - 1);

    [Fact]
    public void OrdinaryPointsHaveNoFindingsAtAnyScale()
    {
        Assert.Empty(Codes(Plain));
        Assert.Empty(Codes(Plain.Changed((_, _, x) => 1000 * (x + 10))));
    }

    [Fact]
    public void ArcsinhMendsRawIntensities()
    {
        PointSet mended = PointTransforms.Arcsinh(Raw, 5, default);

        Assert.Equal(["untransformed_points"], Codes(Raw));
        Assert.Empty(Codes(mended));
        Assert.Equal(Math.Asinh(Raw[19_999][3] / 5.0), mended[19_999][3], 1e-6);
    }

    [Fact]
    public void EachFeatureHasItsOwnCofactorOrNone()
    {
        double[] cofactors = [5, 0, 150];
        float[] given = [.. Enumerable.Range(0, 3 * 4099).Select(at => at - 6000f)], values = [.. given];

        PointTransforms.Arcsinh(values, cofactors, default);

        for (int at = 0; at < values.Length; at++)
        {
            Assert.Equal(at % 3 == 1 ? given[at] : Math.Asinh(given[at] / cofactors[at % 3]), values[at], 1e-6);
        }
    }

    [Fact]
    public void StandardizingMendsADominantFeatureAndKeepsAConstantOne()
    {
        PointSet points = Plain.Changed((_, feature, x) => feature switch { 1 => 1e6 + (100 * x), 2 => 0.1, _ => x });

        PointSet mended = PointTransforms.Standardize(points, default);

        Assert.Equal(["constant_features", "dominant_feature"], Codes(points));
        Assert.StartsWith("'f1' has 99.8%", PointFindings.Of(points, default)[1].Text);
        Assert.Equal(["constant_features"], Codes(mended));
        for (int feature = 0; feature < 4; feature++)
        {
            double[] column = [.. Enumerable.Range(0, mended.Count).Select(point => mended[point][feature])];
            Assert.Equal(0, column.Average(), 1e-6);
            Assert.Equal(feature == 2 ? 0 : 1, column.Average(x => x * x), 1e-6);
        }
    }

    [Fact]
    public void IdenticalPointsGetAWarning() => Assert.Equal(["identical_points"], Codes(Clouds.Lattice(50, 3, 1)));

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void ACofactorMustBePositive(double cofactor) =>
        Assert.Throws<ArgumentException>(() => PointTransforms.Arcsinh(Plain, cofactor, default));

    private static IEnumerable<string> Codes(PointSet points) => PointFindings.Of(points, default).Select(f => f.Code);
}
