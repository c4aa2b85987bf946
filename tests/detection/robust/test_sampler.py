import networkx as nx
import numpy as np
import pytest
from scipy import stats

import headwater as hw
from headwater._core.jit import compiling
from headwater.detection import Snapshot
from headwater.detection._clusters import credible_count
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated import _parameters as p
from headwater.detection.inference.dated._chains import Effort, run_chains, split_r_hat
from headwater.detection.inference.dated._infer import infer_dated
from headwater.detection.inference.dated._likelihood import move_case, refresh
from headwater.detection.inference.dated._model import Known, model_of, scale_of
from headwater.detection.inference.dated._state import initial_state
from tests.detection.robust import plain_dated


def model_for(seen):
    ties = Ties(Snapshot.of(seen))
    return model_of(ties, ties.snapshot.onsets, scale_of(ties, ties.snapshot.onsets), Known())


def with_everything(seed):
    """Eight cases, with every kind of evidence that the model reads."""
    rng, graph = np.random.default_rng(seed), nx.gnp_random_graph(14, 0.2, seed, directed=True)
    nx.set_edge_attributes(graph, {edge: rng.integers(1, 9) for edge in graph.edges}, "weight")
    return hw.Observations(
        graph,
        range(8),
        onsets={case: int(rng.integers(12)) for case in range(6)},
        recoveries={6: 9},
        recovered=[0, 1],
        named_infectors={2: 3, 4: [0, 1]},
        negative={7: 3},
    )


def traced(seed):
    return hw.Observations(nx.random_labeled_tree(7, seed=seed), onsets={0: 1, 2: 4.5, 3: 9, 5: 2})


@pytest.mark.parametrize("make", [with_everything, traced])
@pytest.mark.parametrize("seed", range(3))
def test_each_local_move_changes_the_whole_likelihood_by_its_gain(make, seed):
    model, rng = model_for(make(seed)), np.random.default_rng(seed)
    with compiling("never"):
        state = initial_state(model, rng)
        cases = state.cases

        def plain():
            return plain_dated.log_likelihood(model, state.values, cases["time"], cases["force"])

        total, firsts = refresh(model, state, True), set()
        assert total == pytest.approx(plain())
        for step in range(30):
            case = int(rng.integers(len(cases)) if step % 3 else state.first[0])
            time, before = rng.uniform(-model.span, 0), cases.copy()
            refused = move_case(model, state, case, time, 0.1 * step + 0.1, np.inf)
            assert (cases == before).all()
            total += (gain := move_case(model, state, case, time, 0.1 * step + 0.1, -np.inf))
            assert gain == refused and total == pytest.approx(plain(), abs=1e-5)
            firsts.add(int(state.first[0]))
        assert len(firsts) > 2


def pinned(model, but=()):
    """The model with its parameters held at the middle of their priors."""
    priors = model.priors.copy()
    priors[[k for k in p.PRIORS if k not in but], 1] = 1e-7
    priors[p.END, 0] = 0.8
    return model._replace(priors=priors, free=np.array([k for k in model.free if k in but], int))


def sampled(model, iterations):
    run = run_chains(model, 1, Effort(4, iterations, 0))
    tallies, case = (
        [chain.tally for chain in run.chains],
        np.repeat(range(3), np.diff(model.starts)),
    )
    infected = np.zeros((3, 3))
    infected[model.arcs["other"][::2], case] = sum(t.pairs for t in tallies).sum(axis=1) / run.draws
    first = sum(t.cases["first"] for t in tallies) / run.draws
    return first, infected, sum(t.values for t in tallies) / run.draws


def summed(model, values, times, weights=1.0):
    infected, total = np.zeros((4, 3)), 0
    for tree, weight in plain_dated.trees(model, values, times):
        infected[list(tree), range(3)] += (weight * weights).sum()
        total = total + weight * weights
    first = np.bincount(times.argmin(axis=0), total, 3)
    return first / total.sum(), infected[:3] / total.sum(), total / total.sum()


TINY = {
    "contacts": hw.Observations(
        [(0, 1), (1, 2), (0, 3), (2, 3), (3, 4), (2, 5)], [0, 1, 2], onsets={0: 1, 1: 2.5}
    ),
    "chain": hw.Observations([(0, 1), (1, 2)], onsets={0: 0, 1: 1, 2: 4}, named_infectors={0: 1}),
    "pieces": hw.Observations([(0, 1), (2, 3), (1, 4)], [0, 1, 2], onsets={0: 1, 1: 4, 2: 2}),
}


@pytest.mark.parametrize("name", TINY)
def test_the_sampler_agrees_with_enumeration(name):
    model = pinned(model_for(TINY[name]))
    values = [p.value.function(k, model.priors[k, 0]) for k in p.PRIORS]
    # A grid that is finest among the dates, shifted for each case so that no two times are equal.
    edges = np.linspace(np.arcsinh(model.low + 1), np.arcsinh(values[p.END] + 1), 61)
    axes = [edges[:-1] + share * np.diff(edges) for share in (1 / 6, 1 / 2, 5 / 6)]
    grid = np.array(np.meshgrid(*axes)).reshape(3, -1)
    first, infected, _ = summed(model, values, np.sinh(grid) - 1, np.cosh(grid).prod(axis=0))
    found = sampled(model, 5000)
    assert first.max() < 0.95
    assert found[0] == pytest.approx(first, abs=0.025)
    assert found[1] == pytest.approx(infected, abs=0.025)


@pytest.mark.parametrize("name", ["contacts", "chain"])
def test_the_moves_of_parameters_agree_with_integration_over_their_priors(name):
    free = [k for k in p.PRIORS if k not in (p.SPREAD, p.EXPONENT)]
    model = pinned(model_for(TINY[name]), free)
    uniform = stats.qmc.Sobol(len(p.PRIORS) + 3, seed=0).random_base2(17).T
    normals = model.priors[:, :1] + model.priors[:, 1:] * stats.norm.ppf(uniform[3:])
    values = [np.exp(z) if k in free else p.value.function(k, z[0]) for k, z in enumerate(normals)]
    values[p.END] = np.minimum(np.sinh(normals[p.END]), 29)
    dates = model.cases["date"][:, None]
    proposal = stats.t(1, np.nan_to_num(dates, nan=-0.5), np.where(np.isnan(dates), 1.5, 0.4))
    drawn = proposal.ppf(uniform[:3])
    times = np.clip(drawn, model.low, 29)
    weights = ((times == drawn) / proposal.pdf(drawn)).prod(axis=0)
    first, infected, weights = summed(model, values, times, weights)
    found = sampled(model, 10_000)
    assert found[0] == pytest.approx(first, abs=0.025)
    assert found[1] == pytest.approx(infected, abs=0.025)
    for k in (p.GENERATION, p.NOISE, p.RATE, p.DISPERSION):
        mean = weights @ values[k]
        error = np.linalg.norm(weights * (values[k] - mean))  # of the integral
        assert found[2][k] == pytest.approx(mean, abs=3 * error + 0.03 * mean)


def test_the_sampler_is_calibrated_on_outbreaks_from_its_own_model():
    network, rng = hw.generate("ws", 300, mean_degree=6, seed=0), np.random.default_rng(0)
    held, stated, in_interval, right, expected = [], [], [], [], []
    for seed in range(60):
        cascade = hw.simulate(network, seed, hw.Outbreak(12), seed=seed)
        noise = 4.5 * rng.lognormal(*p.PRIORS[p.NOISE])  # the median generation time is 4.5
        onsets = {
            x: t + rng.laplace(3, noise) for x, t in cascade.times.items() if rng.random() < 0.7
        }
        snapshot = Snapshot.of(network, cascade.infected, onsets=onsets)
        known = Known((5, 2.5), (3, 2**0.5 * noise))
        found = infer_dated(Ties(snapshot), known=known, effort=Effort(2, 300, 0)).posterior
        best = np.argsort(-found.first)
        best = best[: credible_count(found.first[best], 0.8)]
        held.append(snapshot.position(seed) in best)
        stated.append(found.first[best].sum())
        times = np.array([cascade.times[x] for x in snapshot.labels])
        in_interval += list((found.times[:, 1] < times) & (times < found.times[:, 2]))
        for case, infector, chance in zip(*found.transmissions, strict=True):
            if chance > 0.5:
                right.append(
                    cascade.parents.get(snapshot.labels[case]) == snapshot.labels[infector]
                )
                expected.append(chance)
    assert np.mean(held) == pytest.approx(np.mean(stated), abs=0.09)
    assert np.mean(in_interval) == pytest.approx(0.9, abs=0.05)
    assert np.mean(right) == pytest.approx(np.mean(expected), abs=0.06)


def test_compiled_and_plain_chains_take_the_same_steps():
    model, effort = model_for(with_everything(0)), Effort(2, 4, 0)
    with compiling("never"):
        plain = run_chains(model, 0, effort)
    with compiling("always"):
        compiled = run_chains(model, 0, effort)
    assert plain.chains[0].state.cases["time"] == pytest.approx(
        compiled.chains[0].state.cases["time"]
    )


def test_chains_that_disagree_run_longer_and_then_warn():
    network = hw.generate("ba", 300, seed=0)
    seen = hw.simulate(network, 5, hw.Outbreak(60), seed=0).observe(
        hw.Recording(undated=0.9), seed=0
    )
    found = infer_dated(Ties(Snapshot.of(seen)), effort=Effort(4, 4, 1))
    assert found.run.draws == 4 * 8 and "did not agree" in found.posterior.warnings[0]
    assert infer_dated(Ties(Snapshot.of(TINY["chain"]))).posterior.warnings == ()


def test_r_hat_sees_a_chain_apart_and_a_drift():
    draws = np.random.default_rng(0).standard_normal((4, 400, 3))
    draws[0, :, 1] += 2
    draws[:, :, 2] += np.linspace(0, 4, 400)
    mixed, apart, drifting = split_r_hat(draws)
    assert mixed < 1.02 and apart > 1.2 and drifting > 1.2
