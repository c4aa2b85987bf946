"""Ways to hide that the paper does not try, as strategies for `hw.hide` and `attacks.toml`."""

import random

import headwater as hw


def _cast(network, infected, source, budget, seed):
    """A random stream, the supporters, the uninfected nodes and names for the confederates."""
    inside = set(infected)
    supporters = [node for node in infected if node != source]
    outsiders = [node for node in network.nodes if node not in inside]
    return random.Random(seed), supporters, outsiders, [f"fake-{k}" for k in range(budget)]


def _some(rng, nodes, count):
    return rng.sample(nodes, min(count, len(nodes)))


def _plant(name, contacts, removed=()):
    return hw.Step(planted=[name], added=[(name, other) for other in contacts], removed=removed)


def varied(network, infected, source, budget, seed):
    """Confederates of every degree: 1 to 6 supporters, and a tie to each earlier one at will."""
    rng, supporters, _, names = _cast(network, infected, source, budget, seed)
    for k, name in enumerate(names):
        earlier = _some(rng, names[:k], rng.randint(0, k // 2))
        yield _plant(name, _some(rng, supporters, rng.randint(1, 6)) + earlier)


def camouflaged(network, infected, source, budget, seed):
    """Confederates with three supporters each, and ties to one to three uninfected nodes."""
    rng, supporters, outsiders, names = _cast(network, infected, source, budget, seed)
    for name in names:
        yield _plant(name, _some(rng, supporters, 3) + _some(rng, outsiders, rng.randint(1, 3)))


def camouflaged_clique(network, infected, source, budget, seed):
    """The same, all tied to each other."""
    rng, supporters, outsiders, names = _cast(network, infected, source, budget, seed)
    for k, name in enumerate(names):
        cover = _some(rng, outsiders, rng.randint(1, 3))
        yield _plant(name, _some(rng, supporters, 3) + cover + names[:k])


def embraced(network, infected, source, budget, seed):
    """Confederates tied to the source as well, so that it is not the one node they avoid."""
    rng, supporters, _, names = _cast(network, infected, source, budget, seed)
    for name in names:
        yield _plant(name, [source, *_some(rng, supporters, 2)])


def chain(network, infected, source, budget, seed):
    """A long tail of confederates, which drags the centre away from the source."""
    rng, supporters, _, names = _cast(network, infected, source, budget, seed)
    for name, last in zip(names, _some(rng, supporters, 1) + names, strict=False):
        yield _plant(name, [last])


def decoy(network, infected, source, budget, seed):
    """A forged cascade: a tree around a false source, with uninfected neighbours at its rim and
    one tie to the real cascade."""
    rng, supporters, outsiders, names = _cast(network, infected, source, budget, seed)
    for k, name in enumerate(names):
        parent = _some(rng, supporters, 1) if k == 0 else [names[0 if k < 7 else (k - 5) // 2]]
        yield _plant(name, parent + _some(rng, outsiders, rng.randint(1, 3)))


def frame(network, infected, source, budget, seed):
    """Confederates that look like cases of one innocent node: each has a tie to it alone among
    the infected, and a few to uninfected nodes."""
    rng, supporters, outsiders, names = _cast(network, infected, source, budget, seed)
    victim = _some(rng, supporters, 1)
    for name in names:
        yield _plant(name, victim + _some(rng, outsiders, rng.randint(1, 3)))


def cut_and_plant(network, infected, source, budget, seed):
    """Five removals and a clique of confederates at once."""
    rng, supporters, _, names = _cast(network, infected, source, budget, seed)
    cuts = hw.hide(network, infected, source, "remove-max-degree", 5, seed=seed).removed
    for k, name in enumerate(names):
        yield _plant(name, _some(rng, supporters, 3) + names[:k], cuts[k : k + 1])


def handover(network, infected, source, budget, seed):
    """The source moves its ties to one infected neighbour, which leaves no gap to see."""
    inside = set(infected)
    contacts = sorted(
        (node for node in network.neighbors(source) if node in inside), key=network.degree
    )
    for other in contacts[:-1]:
        new = [] if network.has_edge(contacts[-1], other) else [(contacts[-1], other)]
        yield hw.Step(removed=[(source, other)], added=new)
