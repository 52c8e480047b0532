using System.Numerics;

namespace ConsensusCluster.Core.Tests;

public class PortablePowerTests
{
    [Fact]
    public void PowersAgreeWithTheSystems()
    {
        var random = new SeededRandom(3);
        for (int trial = 0; trial < 5000; trial++)
        {
            double x = (1400 * random.NextDouble()) - 700, y = (6 * random.NextDouble()) - 3;
            double wide = Math.CopySign(Math.Exp(trial % 2 == 0 ? x / 3 : x / 50), y);
            float drop = (float)Math.Abs(x / 11);

            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(1, PortableMath.Pow(Math.Abs(x), y) / Math.Pow(Math.Abs(x), y), 1e-13);
            Assert.Equal(1, PortableMath.Asinh(wide) / Math.Asinh(wide), 1e-10);
            Assert.Equal(1, PortableMath.ExpOfMinus(new Vector<float>(drop))[0] / Math.Exp(-drop), 1e-6);
        }
    }

    [Fact]
    public void TheEndsOfTheRangeAreExact()
    {
        Assert.Equal([0, 1, double.PositiveInfinity], new[] { -1e9, 0, 1e9 }.Select(PortableMath.Exp));
        Assert.Equal([0, -1 / 0.0, double.NaN], new[] { 0, -1 / 0.0, double.NaN }.Select(PortableMath.Asinh));
        Assert.Equal((1, 0, 1), (PortableMath.Pow(0, 0), PortableMath.Pow(0, 3), PortableMath.Pow(1, 7)));
        Assert.Equal(Vector<float>.One, PortableMath.ExpOfMinus(Vector<float>.Zero));
        Assert.Equal(Vector<float>.Zero, PortableMath.ExpOfMinus(new Vector<float>(1000)));
    }
}
