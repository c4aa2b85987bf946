import functools
import random
from datetime import date, datetime, timedelta

import networkx as nx
import numpy as np
import pytest

import headwater as hw

CHAIN = [("a", "b"), ("a", "c"), ("b", "d"), ("b", "e"), ("c", "f"), ("e", "g")]
DAYS = {"a": 0, "b": 5, "c": 6, "d": 10, "e": 11, "f": 12, "g": 16}


@functools.cache
def outbreaks():
    network = hw.Network(nx.powerlaw_cluster_graph(600, 3, 0.5, seed=3))
    cascades = [hw.simulate(network, 20 * k + 7, hw.Outbreak(25), seed=k) for k in range(20)]
    return [(c, c.observe(hw.Recording(), seed=k)) for k, c in enumerate(cascades)]


def test_field_outbreaks_are_solved_and_raise_no_alarm():
    results = [(cascade, hw.locate(seen)) for cascade, seen in outbreaks()]
    assert np.mean([v.rank(c.source) <= 5 for c, v in results]) >= 0.85
    assert np.mean([c.source in v.suspects(0.9) for c, v in results]) >= 0.8
    assert np.mean([len(v.suspects(0.9)) for _, v in results]) < 7
    assert not any(v.tampered for _, v in results)
    right = [
        next(iter(v.infectors[case])) == parent
        for c, v in results
        for case, parent in c.parents.items()
        if case in v.scores and parent in v.scores
    ]
    assert np.mean(right) > 0.62
    assert np.median([v.model.generation_time for _, v in results]) == pytest.approx(5, rel=0.3)


def test_a_source_that_lies_about_its_date_and_its_ties_is_found():
    found = []
    for seed, (cascade, seen) in enumerate(outbreaks()[:15]):
        plan = hw.hide(seen, None, cascade.source, "delay-onset+remove-earliest", 3, seed=seed)
        verdict = hw.locate(plan.network, plan.infected, onsets=plan.onsets, hiding=1)
        found.append(verdict.rank(cascade.source) <= 5)
    assert np.mean(found) >= 0.6


def test_hiding_moves_the_scores_between_the_two_hypotheses():
    honest, default, hiding = (hw.locate(CHAIN, onsets=DAYS, hiding=x) for x in (0, 0.25, 1))
    assert (honest.hiding, hiding.hiding) == (0, 1) and 0 < default.hiding < 1
    assert dict(honest.scores) == pytest.approx(dict(default.if_honest))
    assert dict(hiding.scores) == pytest.approx(dict(default.if_hiding))
    assert not hiding.tampered


def test_all_results_are_probabilities_that_agree():
    verdict = hw.locate(outbreaks()[0][1])
    for case, infectors in verdict.infectors.items():
        assert sum(infectors.values()) == pytest.approx(1) and min(infectors.values()) >= 0
        assert verdict.scores[case] <= verdict.introductions[case] <= infectors[None] + 1e-9
        assert verdict.times[case].low <= verdict.times[case].time <= verdict.times[case].high
    assert sorted(x for c in verdict.clusters for x in c.nodes) == sorted(verdict.scores)
    assert [sum(c.scores.values()) for c in verdict.clusters] == pytest.approx(
        [1] * len(verdict.clusters)
    )


def test_one_seed_gives_one_result_whatever_the_threads_and_the_order():
    seen = outbreaks()[1][1]
    with hw.threads(1):
        expected = hw.locate(seen, seed=4).scores
    edges, onsets = list(seen.network.edges), list(seen.onsets.items())
    random.Random(0).shuffle(edges)
    with hw.threads(3):
        network = hw.Network(edges, nodes=seen.network.nodes)
        assert (
            hw.locate(network, seen.infected[::-1], onsets=dict(onsets[::-1]), seed=4).scores
            == expected
        )
    assert hw.locate(seen, seed=5).scores != expected


@pytest.mark.parametrize(
    "onset",
    [
        lambda day: day * 1440.0 - 1e6,
        lambda day: day / 1024,
        lambda day: date(2024, 2, 20) + timedelta(days=7 * day),
        lambda day: datetime(2024, 2, 20) + timedelta(minutes=day),
    ],
)
def test_the_unit_of_time_is_free(onset):
    verdict = hw.locate(CHAIN, onsets={case: onset(day) for case, day in DAYS.items()})
    assert verdict.scores["a"] == pytest.approx(hw.locate(CHAIN, onsets=DAYS).scores["a"], abs=0.03)
    assert type(verdict.times["e"].time) is type(onset(0))
    assert onset(8) < verdict.times["e"].time < onset(14)


def test_an_undated_source_is_found_and_dated():
    star = [("hub", k) for k in range(6)]
    verdict = hw.locate(star, onsets=dict(enumerate([9, 10, 10, 11, 12, 14])))
    assert verdict.top(1) == ["hub"] and verdict.times["hub"].time < 10


def test_separate_chains_are_clusters_with_their_own_beginnings():
    second = [(a.upper(), b.upper()) for a, b in CHAIN[:4]]
    later = {case.upper(): day + 20 for case, day in DAYS.items() if case in "abcde"}
    verdict = hw.locate(CHAIN + second, onsets=DAYS | later)
    assert [(len(c), c.suspects(0.5)) for c in verdict.clusters] == [(7, ["a"]), (5, ["A"])]
    assert list(verdict.introductions)[:2] == ["a", "A"] and not verdict.tampered


def test_a_named_infector_who_fell_ill_long_after_the_case_is_contradicted():
    claims = {case: infector for infector, case in CHAIN}
    assert hw.locate(CHAIN, onsets=DAYS, named_infectors=claims).contradicted == ()
    claims["c"] = "g"
    verdict = hw.locate([*CHAIN, ("c", "g")], onsets=DAYS, named_infectors=claims)
    assert verdict.contradicted == (("g", "c"),)


def test_what_the_user_knows_is_used():
    plain = hw.locate(CHAIN, onsets=DAYS)
    told = hw.locate(CHAIN, onsets=DAYS, generation_time=(timedelta(days=9), 3), incubation=4)
    assert told.parameters["generation_time"] > plain.parameters["generation_time"] + 1
    assert told.times["e"].time == pytest.approx(11 - 4, abs=1.5)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"hiding": 2}, "hiding must be a probability"),
        ({"generation_time": -1}, "generation_time"),
        ({"incubation": (1, 2, 3)}, "a mean and a standard deviation"),
    ],
)
def test_bad_options(option, message):
    with pytest.raises(hw.InputError, match=message):
        hw.locate(CHAIN, onsets=DAYS, **option)


@pytest.mark.parametrize(
    "onsets", [{0: 3}, dict.fromkeys(range(6), 3), {0: 0, 1: 1e-9, 2: 1e9}, {0: 0, 1: 2, 2: 40_000}]
)
@pytest.mark.parametrize(
    "graph", [nx.empty_graph(6), nx.path_graph(9), nx.complete_graph(6)], ids=str
)
def test_odd_dates_still_give_probabilities(graph, onsets):
    scores = hw.locate(graph, range(6), onsets=onsets).scores
    assert min(scores.values()) > 0 and sum(scores.values()) == pytest.approx(1)


def test_one_dated_case_alone():
    verdict = hw.locate([("a", "b")], ["a"], onsets={"a": date(2024, 1, 1)})
    assert verdict.scores == {"a": 1} and verdict.infectors == {"a": {None: 1}}
