namespace ConsensusCluster.Core;

/// <summary>
/// Logarithms from the four basic operations, which IEEE 754 fixes to the last bit. <see cref="Math.Log(double)"/> is
/// the system's and may differ in that bit, which could make two machines choose different scales.
/// </summary>
internal static class PortableMath
{
    private const double LogOfTwo = 0.6931471805599453;
    private const double HalfLogOfTwoPi = 0.9189385332046728;

    /// <summary>The natural logarithm of a positive number, by the series of the inverse hyperbolic tangent.</summary>
    public static double Log(double x)
    {
        int exponent = Math.ILogB(x * Math.Sqrt(2));
        double near1 = Math.ScaleB(x, -exponent), z = (near1 - 1) / (near1 + 1), sum = 0;
        for (int odd = 23; odd > 0; odd -= 2)
        {
            sum = (sum * z * z) + (1.0 / odd);
        }

        return (2 * z * sum) + (exponent * LogOfTwo);
    }

    /// <summary>The logarithm of x!, for any real x from 0, by Stirling's series.</summary>
    public static double LogFactorial(double x)
    {
        double skipped = 1;
        while (x < 16)
        {
            skipped *= ++x;
        }

        double series = (1 / (12 * x)) - (1 / (360 * x * x * x));
        return ((x + 0.5) * Log(x)) - x + HalfLogOfTwoPi + series - Log(skipped);
    }

    public static double LogBinomial(double n, double k) => LogFactorial(n) - LogFactorial(k) - LogFactorial(n - k);
}
