using System.Numerics;
using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

/// <summary>
/// Logarithms and powers from the four basic operations and the square root, which IEEE 754 fixes to the last bit.
/// <see cref="Math.Log(double)"/> and its kin are the system's and may differ in that bit, which could make two
/// machines choose different neighbours or scales.
/// </summary>
internal static class PortableMath
{
    private const double LogOfTwo = 0.6931471805599453;
    private const double HalfLogOfTwoPi = 0.9189385332046728;

    /// <summary>The first bits of log 2, whose multiples are exact, and the rest of it.</summary>
    private const double LogOfTwoHead = 355.0 / 512, LogOfTwoTail = -2.1219444005469058e-4;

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

    /// <summary>e to the power x: a power of two, times Taylor's series for what is left.</summary>
    public static double Exp(double x)
    {
        // Beyond this the result is 0 or infinite.
        const double Widest = 750;
        x = Math.Clamp(x, -Widest, Widest);
        double twos = Math.Round(x / LogOfTwo), rest = x - (twos * LogOfTwoHead) - (twos * LogOfTwoTail), sum = 1;
        for (int term = 14; term > 0; term--)
        {
            sum = 1 + (sum * rest / term);
        }

        return Math.ScaleB(sum, (int)twos);
    }

    /// <summary>A finite x from 0 to the power y, to about 14 digits.</summary>
    public static double Pow(double x, double y) => (x, y) switch
    {
        (_, 0) => 1,
        (0, > 0) => 0,
        (0, < 0) => double.PositiveInfinity,
        _ => Exp(y * Log(x)),
    };

    public static double Asinh(double x) => Asinh(new Vector<double>(x))[0];

    /// <summary>The inverse hyperbolic sine in each lane, to ten digits. Beyond 1e150, and for NaN, it is x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Asinh(Vector<double> x)
    {
        // Below the first, the logarithm would lose the digits of x. Above the second, x * x overflows.
        Vector<double> small = new(1e-5), large = new(1e150), one = Vector<double>.One, size = Vector.Abs(x);
        Vector<long> bits = Vector.AsVectorInt64(size + Vector.SquareRoot((x * x) + one));

        // As in Log. Set as the last bits of 2^52, a whole number becomes a double.
        Vector<long> twos = (bits - Vector.AsVectorInt64(new Vector<double>(Math.Sqrt(0.5)))) >>> 52;
        Vector<double> near1 = Vector.AsVectorDouble(bits - (twos << 52)), whole = new((double)(1L << 52));
        Vector<double> exponent = Vector.AsVectorDouble(twos | Vector.AsVectorInt64(whole)) - whole;
        Vector<double> z = (near1 - one) / (near1 + one), square = z * z;
        Vector<double> sum = (square * (1.0 / 11)) + new Vector<double>(1.0 / 9);
        sum = (((sum * square) + new Vector<double>(1.0 / 7)) * square) + new Vector<double>(1.0 / 5);
        sum = (((sum * square) + new Vector<double>(1.0 / 3)) * square) + one;
        Vector<double> signed = Vector.CopySign((2 * z * sum) + (exponent * LogOfTwo), x);
        return Vector.ConditionalSelect(Vector.GreaterThan(size, small) & Vector.LessThan(size, large), signed, x);
    }

    /// <summary>e to the power -x in each lane, for x from 0, to six digits. What would be under 1e-30 is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> ExpOfMinus(Vector<float> x)
    {
        // Adding 1.5 * 2^23 rounds to a whole number, and leaves that in the last bits.
        Vector<float> widest = new(69), rounder = new(12582912), one = Vector<float>.One;
        Vector<float> power = -Vector.MinNative(x, widest), rounded = (power * (float)(1 / LogOfTwo)) + rounder;
        Vector<float> twos = rounded - rounder;
        Vector<float> rest = power - (twos * (float)LogOfTwoHead) - (twos * (float)LogOfTwoTail);
        Vector<float> sum = (rest * (1f / 720)) + new Vector<float>(1f / 120);
        sum = (((sum * rest) + new Vector<float>(1f / 24)) * rest) + new Vector<float>(1f / 6);
        sum = (((((sum * rest) + new Vector<float>(0.5f)) * rest) + one) * rest) + one;
        Vector<int> scaled = Vector.AsVectorInt32(sum) + (Vector.AsVectorInt32(rounded) << 23);
        return Vector.AsVectorSingle(scaled & Vector.LessThan(x, widest));
    }
}
