namespace ConsensusCluster.Core;

/// <summary>
/// Joins adjacent pieces until a valley lies on every boundary between their groups. The most tightly linked pair is
/// tested first, so that a population is whole before it is compared with the next, and a group that has grown is
/// tested again.
/// </summary>
internal sealed class Joining
{
    // Two pieces that touch only at a corner show a valley where a third fills the gap, or hide one behind a third.
    private const double LeastShareOfStrongest = 0.25;

    // Most populations that valleys part keep more of their edges to themselves.
    private const double MostLeak = 0.2;

    // No line parts a population from neighbours on two or three sides at once, so it is held against the main one.
    private const double ShareOfMainNeighbour = 0.3;

    private readonly ValleyTest test;
    private readonly Group?[] groups;
    private readonly PriorityQueue<(Boundary, int Version), (bool HasHeld, double Looseness, int, int)> queue = new();

    /// <param name="test">Measures the valleys between these pieces.</param>
    /// <param name="weights">The edges between them.</param>
    /// <param name="bridges">Pairs that lie side by side although no path of edges joins them.</param>
    public Joining(ValleyTest test, CommunityWeights weights, IEnumerable<(int, int)> bridges)
    {
        this.test = test;
        groups = [.. weights.Volumes().Select((volume, piece) => new Group(piece) { Volume = Math.Max(1, volume) })];
        foreach (CommunityLink link in weights.Links.Where(link => !link.IsInside))
        {
            Connect(groups[link.Later]!, groups[link.Earlier]!).Weight += link.Weight;
        }

        foreach ((int first, int second) in bridges)
        {
            Connect(groups[first]!, groups[second]!).Bridges++;
        }
    }

    /// <summary>The valleys that part the final groups, each by a piece of either side.</summary>
    public IEnumerable<Divide> Divides =>
        Boundaries.Where(boundary => boundary.Valley.Holds)
            .Select(boundary => new Divide(boundary.First.Id, boundary.Second.Id, boundary.Valley));

    private IEnumerable<Boundary> Boundaries => groups.OfType<Group>()
        .SelectMany(group => group.Boundaries.Values.Where(boundary => boundary.First == group));

    /// <summary>The group of each piece, named by one of its pieces.</summary>
    public int[] Run(CancellationToken cancellation)
    {
        foreach (Boundary boundary in Boundaries)
        {
            Enqueue(boundary);
        }

        do
        {
            while (queue.TryDequeue(out (Boundary Boundary, int Version) next, out _))
            {
                cancellation.ThrowIfCancellationRequested();
                Boundary boundary = next.Boundary;
                if (next.Version == boundary.Version && IsWorthTesting(boundary) && !Holds(boundary))
                {
                    Join(boundary.First, boundary.Second);
                }
            }
        }
        while (JoinAnArm(cancellation));

        int[] groupOf = new int[groups.Length];
        foreach (Group group in groups.OfType<Group>())
        {
            group.Pieces.ForEach(piece => groupOf[piece] = group.Id);
        }

        return groupOf;
    }

    private static Boundary Connect(Group first, Group second)
    {
        if (!first.Boundaries.TryGetValue(second.Id, out Boundary? boundary))
        {
            first.Boundaries[second.Id] = second.Boundaries[first.Id] = boundary = new Boundary(first, second);
        }

        return boundary;
    }

    private static bool IsWorthTesting(Boundary boundary)
    {
        (Group smaller, Group larger) = boundary.First.Volume <= boundary.Second.Volume
            ? (boundary.First, boundary.Second)
            : (boundary.Second, boundary.First);
        return boundary.Bridges > 0
            || boundary.Weight >= LeastShareOfStrongest * smaller.Strongest
            || boundary.Weight == larger.Strongest;
    }

    // A clear valley belongs to its boundary. Measured again between groups that have grown in other directions, it
    // would blur, and one join after another would chain through a continuum.
    private bool Holds(Boundary boundary)
    {
        if (!boundary.IsMostlyAsTested || !boundary.Valley.IsBeyondDoubt)
        {
            boundary.Valley = test.Between(boundary.First.Pieces, boundary.Second.Pieces).Valley;
            boundary.TestedWeight = boundary.Weight;
        }

        return boundary.Valley.Holds;
    }

    // A skewed cloud has an arm along each feature. Any two arms have a valley between them, which the others fill.
    // So a group with many edges out must also stand apart from all its neighbours together.
    private bool JoinAnArm(CancellationToken cancellation)
    {
        IEnumerable<Group> leaky = groups.OfType<Group>()
            .Where(group => !group.StandsApart && group.Boundaries.Count > 1 && group.Leak > MostLeak)
            .OrderByDescending(group => group.Leak);
        foreach (Group group in leaky)
        {
            cancellation.ThrowIfCancellationRequested();
            (int nearest, Boundary widest) = group.Boundaries.MaxBy(other => other.Value.Weight);
            bool hasMainNeighbour = widest.Weight >= ShareOfMainNeighbour * group.Leak * group.Volume;
            int[] others = hasMainNeighbour ? [nearest] : [.. group.Boundaries.Keys];
            int[] around = [.. others.SelectMany(other => groups[other]!.Pieces)];
            group.StandsApart = test.Between(group.Pieces, around).Valley.Holds;
            if (!group.StandsApart)
            {
                Join(widest.First, widest.Second);
                return true;
            }
        }

        return false;
    }

    private void Join(Group first, Group second)
    {
        (Group host, Group guest) = first.Id < second.Id ? (first, second) : (second, first);
        host.Pieces.AddRange(guest.Pieces);
        (host.Volume, host.StandsApart) = (host.Volume + guest.Volume, false);
        groups[guest.Id] = null;
        foreach ((int id, Boundary old) in guest.Boundaries)
        {
            old.Version++;
            groups[id]!.Boundaries.Remove(guest.Id);
            if (id != host.Id)
            {
                Connect(host, groups[id]!).Add(old);
            }
        }

        foreach (Boundary boundary in host.Boundaries.Values)
        {
            Enqueue(boundary);
        }
    }

    // A boundary that has held waits until its groups have stopped growing.
    private void Enqueue(Boundary boundary)
    {
        (Group first, Group second) = (boundary.First, boundary.Second);
        double links = boundary.Weight > 0 ? boundary.Weight : boundary.Bridges * 1e-9;
        double tightness = links / Math.Sqrt(first.Volume * second.Volume);
        bool hasHeld = boundary.IsMostlyAsTested;
        queue.Enqueue((boundary, ++boundary.Version), (hasHeld, -tightness, first.Id, second.Id));
    }

    private sealed class Group(int id)
    {
        public int Id => id;

        public List<int> Pieces { get; } = [id];

        public SortedDictionary<int, Boundary> Boundaries { get; } = [];

        public double Volume { get; set; }

        public bool StandsApart { get; set; }

        /// <summary>The share of its members' edges that leave it.</summary>
        public double Leak => Boundaries.Values.Sum(boundary => boundary.Weight) / Volume;

        public long Strongest => Boundaries.Values.Max(boundary => boundary.Weight);
    }

    private sealed class Boundary(Group first, Group second)
    {
        public Group First => first;

        public Group Second => second;

        public long Weight { get; set; }

        public int Bridges { get; set; }

        /// <summary>The valley at the largest stretch of it that has been tested.</summary>
        public Valley Valley { get; set; }

        public long TestedWeight { get; set; }

        /// <summary>Rises with each change, so that the queue's older entries are passed over.</summary>
        public int Version { get; set; }

        // Where there are bridges, the few edges say nothing of how much boundary there is.
        public bool IsMostlyAsTested => Bridges == 0 && TestedWeight > Weight / 2;

        public void Add(Boundary other)
        {
            (Weight, Bridges) = (Weight + other.Weight, Bridges + other.Bridges);
            if (Valley.IsBeyondDoubt && other.Valley.IsBeyondDoubt)
            {
                Valley = other.Valley.Depth < Valley.Depth ? other.Valley : Valley;
                TestedWeight += other.TestedWeight;
            }
            else if (other.TestedWeight > TestedWeight)
            {
                (Valley, TestedWeight) = (other.Valley, other.TestedWeight);
            }
        }
    }
}
