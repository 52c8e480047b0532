using System.Globalization;
using System.Text;

namespace ConsensusCluster.Formats.Tests;

/// <summary>Seeded FCS files of every layout, whole and damaged.</summary>
public sealed class FcsProperties : PointInputs
{
    /// <summary>FCS_FUZZ_CASES asks for a longer search than every build can afford.</summary>
    private static readonly int FuzzCases =
        int.Parse(Environment.GetEnvironmentVariable("FCS_FUZZ_CASES") ?? "1500", CultureInfo.InvariantCulture);

    [Fact]
    public void EveryLayoutGivesTheIntensitiesThatWereWritten()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            FcsWriter file = RandomFile(new Random(seed));
            LoadedPoints loaded = PointLoader.Load(Request("a.fcs", file.ToBytes()) with { Arcsinh = 0 });

            Assert.Equal(file.Channels.Select(channel => channel.Stain), loaded.Points.Features);
            Assert.Equal(file.Events.Length, loaded.Points.Count);
            foreach ((int row, double[] cell) in file.Events.Index())
            {
                foreach ((int at, FcsWriter.Channel channel) in file.Channels.Index())
                {
                    double stored = file.Type == 'I' ? cell[at] % channel.Range : cell[at];
                    double expected = channel.Decades > 0
                        ? Math.Pow(10, channel.Decades * stored / channel.Range) : stored / channel.Gain;
                    Assert.Equal(expected, loaded.Points[row][at], 1e-6 * Math.Abs(expected));
                }
            }
        }
    }

    [Fact]
    public void CompensationUndoesAnySpilloverOnAnyThreads()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(2, 9), events = seed == 0 ? 40_000 : 10;
            double[][] matrix =
                Matrix(size, size, (dye, seen) => dye == seen ? 1 : Math.Round(random.NextDouble() / size, 4));
            double[][] dyes = Matrix(events, size, (_, _) => random.Next(-100, 10_000));

            // The matrix lists the channels in an order of its own.
            int[] rowOf = [.. Enumerable.Range(0, size).OrderBy(_ => random.Next())];
            IEnumerable<string> names = Enumerable.Range(0, size).Select(row => $"FL{Array.IndexOf(rowOf, row)}");
            string spillover =
                string.Join(',', [$"{size}", .. names, .. matrix.SelectMany(row => row).Select(x => Text((float)x))]);
            var file = new FcsWriter(
                [.. Enumerable.Range(0, size).Select(at => new FcsWriter.Channel($"FL{at}"))],
                Matrix(events, size, (cell, at) => dyes[cell].Select((dye, row) => dye * matrix[row][rowOf[at]]).Sum()))
            { Keywords = { [seed % 2 == 0 ? "$SPILLOVER" : "SPILL"] = spillover } };
            PointRequest request = Request("a.fcs", file.ToBytes()) with { Arcsinh = 0 };

            float[] values = PointLoader.Load(request with { Threads = 3 }).Points.Values.ToArray();
            IEnumerable<double> expected = dyes.SelectMany(cell => rowOf.Select(row => cell[row]));
            Assert.InRange(expected.Zip(values, (a, b) => Math.Abs(a - b)).Max(), 0, 0.02);
            Assert.True(
                values.AsSpan().SequenceEqual(PointLoader.Load(request with { Threads = 1 }).Points.Values.Span));
            Assert.Equal((float)file.Events[0][0], PointLoader.Load(request with { Compensate = false }).Points[0][0]);
        }
    }

    [Fact]
    public void AFileThatIsCutAnywhereIsRefused()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            byte[] whole = RandomFile(random).ToBytes();
            int length = seed % 2 == 0 ? random.Next(600) : random.Next(FcsWriter.DataStart, whole.Length);
            Assert.Matches("cut short|does not start as", Refusal(Request("a.fcs", whole[..length])));
        }
    }

    [Fact]
    public void ADamagedFileIsReadOrRefusedInLittleMemory()
    {
        string[] words =
            ["0", "-1", "1", "*", "", "99999999", "2147483648", "1e300", "NaN", "4,0", "1,1,1,1", "2,a,b", "D"];
        string real = Path.Join(Repository.SharedData, "fcs");
        byte[][] published = Directory.Exists(real) && FuzzCases > 10_000
            ? [.. Directory.GetFiles(real).Order().Select(File.ReadAllBytes)
                .Where(bytes => bytes is [(byte)'F', ..] and { Length: < 300_000 })]
            : [];
        int refused = 0;
        for (int seed = 0; seed < FuzzCases; seed++)
        {
            var random = new Random(seed);
            FcsWriter file = RandomFile(random) with { Keywords = new() { ["SPILL"] = "1,FL0,0.5" } };
            string[] keys =
            [
                "$TOT", "$PAR", "$BYTEORD", "$DATATYPE", "$BEGINDATA", "$ENDDATA", "$BEGINSTEXT", "$ENDSTEXT",
                "$P1B", "$P1R", "$P1E", "$P1G", "$P1N", "$P1S", "SPILL", "$NEXTDATA",
            ];
            for (int change = random.Next(3); change > 0; change--)
            {
                file.Keywords[keys[random.Next(keys.Length)]] = random.Next(8) == 0
                    ? null
                    : words[random.Next(words.Length)];
            }

            byte[] bytes = published.Length > 0 && seed % 10 == 0
                ? [.. published[random.Next(published.Length)]]
                : file.ToBytes();
            int text = int.Parse(Encoding.ASCII.GetString(bytes, 18, 8), CultureInfo.InvariantCulture);
            for (int change = random.Next(4); change > 0; change--)
            {
                bytes[random.Next(random.Next(3) == 0 ? 58 : text)] =
                    (byte)(random.Next(2) == 0 ? random.Next(256) : '0' + random.Next(10));
            }

            PointRequest request = Request("a.fcs", bytes) with { Threads = 1 };
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() =>
                Assert.True(PointLoader.Load(request).Points.Values.ToArray().All(float.IsFinite)));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, FuzzCases / 4, FuzzCases * 9 / 10);
    }

    private static double[][] Matrix(int rows, int columns, Func<int, int, double> cell) =>
        [.. Enumerable.Range(0, rows)
            .Select(row => Enumerable.Range(0, columns).Select(at => cell(row, at)).ToArray())];

    private static FcsWriter RandomFile(Random random)
    {
        char type = Pick('I', 'I', 'F', 'D', 'A'), delimiter = Pick('/', '|', '\\', '\f');
        int digits = Pick(0, 6);
        FcsWriter.Channel[] channels = [.. Enumerable.Range(0, random.Next(1, 7)).Select(at =>
        {
            int bits = type switch { 'F' => 32, 'D' => 64, 'A' => digits, _ => Pick(8, 16, 24, 32, 64) };
            bool isLogarithmic = type is 'I' or 'A' && random.Next(2) == 0;
            return new FcsWriter.Channel(
                $"FL{at}", Pick($"CD{at}", $"CD{at}{delimiter}γδ", $"a{at}{delimiter}{delimiter}b"))
            {
                Bits = bits,
                Range = type == 'I' ? 1 << random.Next(4, Math.Min(bits, 24) + 1) : 1024,
                Decades = isLogarithmic ? Pick(4, 4.5) : 0,
                Gain = isLogarithmic ? 1 : Pick(1, 1, 2.5),
            };
        })];

        // Whole numbers fill all their bits, also those that the mask removes.
        return new FcsWriter(channels, Matrix(random.Next(1, 30), channels.Length, (_, at) => type switch
        {
            'I' => random.NextInt64(1L << Math.Min(channels[at].Bits, 50)),
            'A' => random.Next(1024),
            _ => (float)((random.NextDouble() - 0.1) * 1e5),
        }))
        {
            Version = Pick("2.0", "3.0", "3.1"),
            Type = type,
            ByteOrder = Pick("1,2,3,4", "4,3,2,1", "3,4,1,2", "1,2", "2,1"),
            Delimiter = delimiter,
        };

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }
}
