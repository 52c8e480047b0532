using Akka.Actor;

namespace ConsensusCluster.Distributed;

/// <summary>
/// Makes <see cref="Props"/> from a plain delegate. Akka's own ways go through expression trees or reflection, which
/// slow start-up.
/// </summary>
internal sealed class ActorRecipe(Type type, Func<ActorBase> create) : IIndirectActorProducer
{
    public Type ActorType => type;

    public static Props Of<TActor>(Func<TActor> create)
        where TActor : ActorBase => Props.CreateBy(new ActorRecipe(typeof(TActor), create));

    public ActorBase Produce() => create();

    public void Release(ActorBase actor)
    {
    }
}
