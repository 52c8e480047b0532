using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using ConsensusCluster.Core;
using Hyperion;
using Serializer = Akka.Serialization.Serializer;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Hyperion that builds the control messages and nothing else. It is loaded with the first message, so never by a
/// single node.
/// </summary>
internal sealed class ControlSerializer(ExtendedActorSystem owner) : Serializer(owner)
{
    private Serializer? hyperion;

    // Akka passes the settings of the JSON serializer that this one replaces.
    public ControlSerializer(ExtendedActorSystem system, Config _)
        : this(system)
    {
    }

    public override int Identifier => 7101;

    public override bool IncludeManifest => false;

    private Serializer Hyperion => hyperion ??= CreateHyperion();

    public override byte[] ToBinary(object obj) => Hyperion.ToBinary(obj);

    public override object FromBinary(byte[] bytes, Type type) => Hyperion.FromBinary(bytes, type);

    // Only a filter passed in the settings takes effect: Akka ignores one in a HyperionSerializerSetup.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private HyperionSerializer CreateHyperion() =>
        new(system, HyperionSerializerSettings.Default.WithDisallowUnsafeType(true).WithTypeFilter(new ListedTypes()));

    private sealed class ListedTypes : ITypeFilter
    {
        private readonly string[] names = Array.ConvertAll(
            [
                typeof(Hello), typeof(Offer), typeof(Welcome), typeof(KeptOut), typeof(Refused), typeof(KnownAs),
                typeof(JobEnded), typeof(Farewell), typeof(Failed), typeof(Collected), typeof(JoinPieces),
                typeof(Detect), typeof(DetectionRun), typeof(DetectionAlgorithm), typeof(QualityFunction),
            ],
            type => $"{type.FullName}, {type.Assembly.GetName().Name},");

        // A name comes with its assembly's version when Hyperion writes, and without when it reads.
        public bool IsAllowed(string typeName) =>
            Array.Exists(names, name => (typeName + ",").StartsWith(name, StringComparison.Ordinal));
    }
}
