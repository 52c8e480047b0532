namespace ConsensusCluster.Core;

/// <summary>
/// The median in linear time, by Hoare's selection. Sorting ten million values of each feature is slow.
/// </summary>
internal static class Selection
{
    /// <summary>The middle value, or the mean of the two. It reorders the values.</summary>
    public static double Median(Span<float> values)
    {
        int middle = values.Length / 2;
        Select(values, middle);
        if (values.Length % 2 == 1)
        {
            return values[middle];
        }

        float below = values[0];
        foreach (float value in values[..middle])
        {
            below = Math.Max(below, value);
        }

        return (below + (double)values[middle]) / 2;
    }

    // Puts the value of this rank in its place, with none larger before it.
    private static void Select(Span<float> values, int rank)
    {
        for (int low = 0, high = values.Length - 1; low < high;)
        {
            // Hashed, so that no order of the rows makes it slow.
            float pivot = values[low + (int)(BitHash.Scramble(BitHash.Pack(low, high)) % (ulong)(high - low + 1))];
            (int left, int right) = (low, high);
            while (left <= right)
            {
                while (values[left] < pivot)
                {
                    left++;
                }

                while (values[right] > pivot)
                {
                    right--;
                }

                if (left <= right)
                {
                    (values[left], values[right]) = (values[right], values[left]);
                    (left, right) = (left + 1, right - 1);
                }
            }

            low = right < rank ? left : low;
            high = rank < left ? right : high;
        }
    }
}
