using static ConsensusCluster.Core.PointBlocks;

namespace ConsensusCluster.Core;

/// <summary>A copy of the points in blocks, leaf after leaf. Each leaf begins a block.</summary>
internal sealed class LeafPoints
{
    private readonly int[] firstBlocks, leafOfBlock;

    public LeafPoints(PointSpace space, Division division, Parallelism parallelism)
    {
        (Leaves, Centres) = (division.Leaves, division.Centres);
        firstBlocks = new int[Leaves.Length + 1];
        for (int leaf = 0; leaf < Leaves.Length; leaf++)
        {
            firstBlocks[leaf + 1] = firstBlocks[leaf] + BlocksFor(Leaves[leaf].Size);
        }

        Blocks = new PointBlocks(firstBlocks[^1], space.Dimensions);
        PointInSlot = GC.AllocateUninitializedArray<int>(Blocks.BlockCount * Lanes);
        leafOfBlock = new int[Blocks.BlockCount];
        Radii = new float[Leaves.Length];
        parallelism.ForSlices(Leaves.Length, Division.LeavesPerSlice, (start, end) =>
        {
            float[] rows = new float[Lanes * space.Dimensions];
            for (int leaf = start; leaf < end; leaf++)
            {
                Fill(leaf, division.Members(leaf), space, rows);
            }
        });
    }

    public Leaf[] Leaves { get; }

    /// <summary>The centre of each leaf, in the slot of its number.</summary>
    public PointBlocks Centres { get; }

    /// <summary>How far each leaf's furthest point lies from its centre.</summary>
    public float[] Radii { get; }

    public PointBlocks Blocks { get; }

    public int[] PointInSlot { get; }

    public int FirstBlock(int leaf) => firstBlocks[leaf];

    public int LeafOf(int slot) => leafOfBlock[slot / Lanes];

    private void Fill(int leaf, ReadOnlySpan<int> members, PointSpace space, float[] rows)
    {
        Span<float> toCentre = stackalloc float[Lanes];
        float furthest = 0;
        members.CopyTo(PointInSlot.AsSpan(firstBlocks[leaf] * Lanes));
        for (int block = firstBlocks[leaf]; !members.IsEmpty; block++)
        {
            int count = Math.Min(Lanes, members.Length);
            space.Read(members[..count], rows);
            members = members[count..];
            leafOfBlock[block] = leaf;
            Blocks.Write(block, rows.AsSpan(0, count * space.Dimensions));
            DistanceTile.MeasureOne(ref Centres[leaf], Blocks, block, toCentre);
            foreach (float squared in toCentre[..count])
            {
                furthest = float.MaxNative(furthest, squared);
            }
        }

        Radii[leaf] = MathF.Sqrt(furthest);
    }
}
