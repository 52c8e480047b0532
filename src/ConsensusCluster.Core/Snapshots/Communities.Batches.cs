using System.Runtime.CompilerServices;

namespace ConsensusCluster.Core;

// Many moves at once. A move has two sides, a leaving and an entering, and each changes one community. So threads take
// a store each, and make its communities' sides in the order of the moves: every community sees what it would have
// seen had the moves been made one by one.
internal sealed partial class Communities
{
    // A store then has a few dozen sides in each piece, which is as many as are worth prefetching together.
    private const int MovesInPiece = 1024;

    /// <summary>Makes moves of different vertices on several threads, as if one after another.</summary>
    /// <param name="moves">The moves, which must be possible.</param>
    /// <param name="effects">Gets what each move did.</param>
    /// <param name="parallelism">The threads.</param>
    /// <returns>The pairs that they joined, less those that they parted.</returns>
    public PairCounts ApplyAtOnce(ArraySegment<Move> moves, MoveEffect[] effects, Parallelism parallelism)
    {
        index = null;
        var pieces = new Piece[Parallelism.SliceCount(moves.Count, MovesInPiece)];
        parallelism.ForSlices(moves.Count, MovesInPiece, (start, end) =>
            pieces[start / MovesInPiece] = Begin(moves.AsSpan(start..end)));
        Version += moves.Count;
        parallelism.For(stores.Length, () => new SignatureProbe(signatures), (store, probe) =>
        {
            foreach (Piece piece in pieces)
            {
                MakeSides(piece, store, probe);
            }
        });
        parallelism.ForSlices(moves.Count, MovesInPiece, (start, end) =>
            Finish(pieces[start / MovesInPiece], moves.AsSpan(start..end), effects.AsSpan(start), moves.Count - end));

        PairCounts change = default;
        foreach (Piece piece in pieces)
        {
            Checksum += piece.ChecksumChange;
            MovedWeight += piece.Weight;
            change += piece.Change;
        }

        return change;
    }

    private Piece Begin(ReadOnlySpan<Move> moves)
    {
        Span<int> storeOfSide = stackalloc int[2 * moves.Length];
        for (int i = 0; i < moves.Length; i++)
        {
            storeOfSide[2 * i] = StoreNumber(membership[moves[i].Vertex]);
            storeOfSide[(2 * i) + 1] = StoreNumber(moves[i].Target);
        }

        var piece = new Piece(new Buckets(storeOfSide, stores.Length));
        for (int i = 0; i < moves.Length; i++)
        {
            (int vertex, int target) = moves[i];
            int home = membership[vertex], signature = Vertices.SignatureOf[vertex], weight = Vertices.Weights[vertex];
            piece.Side(2 * i) = new Side { Community = home, Signature = signature, Count = -weight };
            piece.Side((2 * i) + 1) = new Side { Community = target, Signature = signature, Count = weight };
            piece.ChecksumChange += HashOf(vertex, target) - HashOf(vertex, home);
            piece.Weight += weight;
            membership[vertex] = target;
        }

        return piece;
    }

    private void MakeSides(Piece piece, int storeNumber, SignatureProbe probe)
    {
        CommunityStore store = stores[storeNumber];
        Span<Side> sides = piece.SidesOf(storeNumber);
        Prefetch(sides, store);
        foreach (ref Side side in sides)
        {
            ref CommunityHeader header = ref headers[side.Community];
            probe.Aim(side.Signature);
            side.WasSmall = header.Size <= SmallSize;
            side.WithOthers = store.PairsWith(probe, header) + (Math.Min(0, side.Count) * probe.TwinPair);
            Change(store, ref header, side.Signature, side.Count);
        }
    }

    private void Finish(Piece piece, ReadOnlySpan<Move> moves, Span<MoveEffect> effects, int laterMoves)
    {
        for (int i = 0; i < moves.Length; i++)
        {
            (Side left, Side entered) = (piece.Side(2 * i), piece.Side((2 * i) + 1));
            effects[i] = new MoveEffect(left.Community, entered.WithOthers - left.WithOthers);
            piece.Change += entered.Count * effects[i].Change;
            int age = laterMoves + moves.Length - 1 - i;
            if (age < pastMoves.Length)
            {
                pastMoves[(Version - age) & (pastMoves.Length - 1)] = new PastMove(
                    moves[i].Vertex, left.WasSmall ? left.Community : -1, entered.WasSmall ? entered.Community : -1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Prefetch(ReadOnlySpan<Side> sides, CommunityStore store)
    {
        int sum = 0;
        foreach (ref readonly Side side in sides)
        {
            sum += headers[side.Community].Size + signatures.Touch(side.Signature);
        }

        foreach (ref readonly Side side in sides)
        {
            sum += store.Touch(headers[side.Community]);
        }

        return sum;
    }

    private struct Side
    {
        public int Community;
        public int Signature;
        public int Count;
        public bool WasSmall;

        // The pairs of one of the moving vertices and a member that does not move with it.
        public PairCounts WithOthers;
    }

    // Some consecutive moves. Their sides lie store by store, so that threads do not write to the same cache lines.
    private sealed class Piece(Buckets byStore)
    {
        private readonly int[] placeOfSide = Sequence.Invert(byStore.InOrder);
        private readonly Side[] sides = new Side[byStore.InOrder.Length];

        public ulong ChecksumChange { get; set; }

        public long Weight { get; set; }

        public PairCounts Change { get; set; }

        public ref Side Side(int number) => ref sides[placeOfSide[number]];

        public Span<Side> SidesOf(int store) => sides.AsSpan(byStore.StartOf(store), byStore[store].Length);
    }
}

/// <summary>What a move did.</summary>
/// <param name="Home">The community that its vertex left.</param>
/// <param name="Change">The pairs that each of the folded vertices gained, less those that it lost.</param>
internal readonly record struct MoveEffect(int Home, PairCounts Change);
