"""How far the heuristics and greedy fall short of the cheapest plan, on small cascades.

    python -m benchmarks.accuracy.optimality

Every plan is held to the definition that `hide_optimally` uses. Only cascades where the source is
exposed, and where some plan within the budget hides it, count towards a strategy's figures.
"""

import itertools
import logging
import statistics

import networkx as nx

import headwater as hw

THRESHOLD, BUDGET, CONFEDERATES = 2, 5, 3
MODEL = hw.SI(p=0.15, rounds=5)
CENTRALITIES = ("degree", "closeness", "betweenness", "eigenvector", "rumor")
PLANTING = [name for name in hw.STRATEGIES if name.startswith("plant-")]
REWIRING = [name for name in hw.STRATEGIES if name.startswith(("add-", "remove-"))]
FAMILIES = (
    lambda seed: nx.gnm_random_graph(100, 200, seed=seed),
    lambda seed: nx.watts_strogatz_graph(100, 4, 0.25, seed=seed),
    lambda seed: nx.barabasi_albert_graph(100, 2, seed=seed),
)


def cascades(each, sizes):
    """From each family, cascades of the given `sizes` that start at the tenth node by degree."""

    def drawn(family):
        for seed in itertools.count():
            network = hw.Network(family(seed))
            source = sorted(network, key=network.degree)[-10]
            infected = hw.simulate(network, source, MODEL, seed=seed).infected
            if len(infected) in sizes:
                yield network, infected, source

    return [case for family in FAMILIES for case in itertools.islice(drawn(family), each)]


def cost_to_hide(plan, method):
    """The cost of the shortest start of `plan` that hides its source, if within the budget."""
    for part in map(plan.after, range(1, len(plan) + 1)):
        seen = part.network, part.infected, plan.source, method, THRESHOLD
        if part.cost <= BUDGET and hw.hide_optimally(*seen, addable=[], removable=[], model=MODEL):
            return part.cost
    return None


def best(costs):
    return min((cost for cost in costs if cost is not None), default=None)


def own_ties(network, infected, source):
    """Any tie to an infected node: step by step, the strategies reach past the default list."""
    others = (node for node in infected if node != source and not network.has_edge(source, node))
    return {"addable": [(source, node) for node in others]}


def by_rewiring(case, method):
    options = {"keep_connected": True, "method": method, "model": MODEL}
    costs = {
        name: cost_to_hide(hw.hide(*case, name, BUDGET, **options), method)
        for name in (*REWIRING, "greedy")
    }
    return {
        "`remove-max-degree`": costs["remove-max-degree"],
        f"best of {len(REWIRING)} heuristics": best(costs[name] for name in REWIRING),
        "`greedy`": costs["greedy"],
    }


def by_planting(case, method):
    costs = {
        name: best(
            cost_to_hide(hw.hide(*case, name, CONFEDERATES, links=links), method)
            for links in (1, 2, 3)
        )
        for name in PLANTING
    }
    return {
        "`plant-hub`": costs["plant-hub"],
        "`plant-degree-clique`": costs["plant-degree-clique"],
        f"best of {len(PLANTING)} heuristics": best(costs.values()),
    }


def table(cases, methods, allowed, strategies):
    rows = []
    for method in methods:
        plans = [
            hw.hide_optimally(*case, method, THRESHOLD, BUDGET, model=MODEL, **allowed(*case))
            for case in cases
        ]
        solved = [(case, p.cost) for case, p in zip(cases, plans, strict=True) if p and p.cost]
        tried = [(strategies(case, method), least) for case, least in solved]
        row = {
            "detector": method,
            "exposed": len(solved) + plans.count(None),
            "can hide": len(solved),
            "mean optimum": f"{statistics.mean(least for _, least in solved):.1f}",
        }
        for name in tried[0][0]:
            extra = [costs[name] - least for costs, least in tried if costs[name] is not None]
            if min(extra, default=0) < 0:
                raise AssertionError(f"{name} beat the optimum under {method}")
            row[name] = f"{extra.count(0)} / {len(extra)}"
            row[name] += f" (+{statistics.mean(extra):.1f})" if extra else ""
        rows.append(row)
    for cells in (rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)):
        print(f"| {' | '.join(map(str, cells))} |", flush=True)


def main():
    logging.getLogger("headwater").setLevel(logging.ERROR)
    print("Each cell: optimal plans / working plans (mean extra edges of the working ones).")
    print("\nChanging edges, 90 cascades of 8 to 12 nodes\n")
    methods = (*CENTRALITIES, "random-walk", "monte-carlo")
    table(cascades(30, range(8, 13)), methods, own_ties, by_rewiring)
    print(f"\n{CONFEDERATES} confederates, 45 cascades of 6 to 9 nodes\n")
    planted = {"confederates": CONFEDERATES}
    table(cascades(15, range(6, 10)), methods[:-1], lambda *case: planted, by_planting)


if __name__ == "__main__":
    main()
