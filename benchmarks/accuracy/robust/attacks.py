"""Ways to hide that the paper does not try, as strategies for `hw.hide`."""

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


def mirror(network, infected, source, budget, seed):
    """Each confederate copies all the ties of one case, so that its degree looks natural."""
    rng, supporters, _, names = _cast(network, infected, source, budget, seed)
    for name in names:
        yield _plant(name, network.neighbors(rng.choice(supporters)))


def swap(network, infected, source, budget, seed):
    """The source trades ties to cases for ties to well nodes, and no degree changes."""
    rng, _, outsiders, _ = _cast(network, infected, source, budget, seed)
    used = {source, *infected, *network.neighbors(source)}
    for case in _some(rng, [x for x in network.neighbors(source) if x in set(infected)], budget):
        pairs = ((a, b) for a in _some(rng, outsiders, 50) for b in network.neighbors(a))
        for a, b in pairs:
            if not {a, b} & used and not network.has_edge(case, b):
                used |= {a, b}
                yield hw.Step(removed=[(source, case), (a, b)], added=[(source, a), (case, b)])
                break


def scapegoat(network, infected, source, budget, seed):
    """The ties of the best connected other case are cut, so that it looks like one who hides."""
    rng, supporters, _, _ = _cast(network, infected, source, budget, seed)
    victim = max(supporters, key=network.degree)
    for case in _some(rng, [x for x in network.neighbors(victim) if x in set(infected)], budget):
        yield hw.Step(removed=[(victim, case)])


def _earliest_contacts(network, source, onsets):
    return sorted((x for x in network.neighbors(source) if x in onsets), key=onsets.get)


def trade_dates(network, infected, source, budget, seed, onsets):
    """The source trades dates with a case from the later half, and denies its earliest ties."""
    dated = sorted((x for x in onsets if x != source), key=onsets.get)
    other = random.Random(seed).choice(dated[len(dated) // 2 :])
    denied = [(source, x) for x in _earliest_contacts(network, source, onsets)[:2]]
    yield hw.Step(onsets={source: onsets[other], other: onsets.get(source)}, removed=denied)


def collude(network, infected, source, budget, seed, onsets):
    """The source and its two earliest contacts all give later dates, and deny nothing."""
    rng, dates = random.Random(seed), sorted(onsets.values())
    liars = [source, *_earliest_contacts(network, source, onsets)[:2]]
    yield hw.Step(onsets={liar: rng.choice(dates[len(dates) // 3 :]) for liar in liars})


# Nothing like these is in the training family. The rest have relatives there.
UNSEEN = {decoy: 20, mirror: 20, swap: 5, scapegoat: 5}
RELATED = {
    varied: 50,
    camouflaged: 50,
    camouflaged_clique: 50,
    embraced: 50,
    cut_and_plant: 50,
    chain: 20,
    frame: 10,
    handover: 5,
}
