"""Lies about time, and the evidence that a seeker has after any strategy."""

import json
from datetime import UTC, date, datetime, timedelta

import networkx as nx
import pytest

import headwater as hw
from headwater.hiding import LYING

STAR = [("s", "a"), ("s", "b"), ("s", "c"), ("s", "d"), ("s", "well"), ("a", "e"), ("b", "f")]
DAYS = {"s": 0, "c": 2, "a": 5, "b": 7, "e": 9, "f": 14}
CASES = [*DAYS, "d"]


def star(onsets=DAYS, **evidence):
    return hw.Observations(STAR, CASES, onsets=onsets, **evidence)


def test_the_earliest_ties_go_first_and_the_undated_last():
    plan = hw.hide(star(), source="s", strategy="remove-earliest", budget=5)
    assert [other for _, other in plan.removed] == ["c", "a", "b", "d"]
    assert dict(plan.onsets) == DAYS
    assert "no tie left" in plan.notes[0]


@pytest.mark.parametrize(
    "kind",
    [
        float,
        lambda day: date(2024, 3, 1) + timedelta(day),
        lambda day: datetime(2024, 3, 1, 9, tzinfo=UTC) + timedelta(minutes=day),
    ],
)
def test_a_delayed_onset_is_that_of_a_later_case(kind):
    seen = star({case: kind(day) for case, day in DAYS.items()})
    plans = [hw.hide(seen, None, "s", "delay-onset", 1, seed=seed) for seed in range(30)]
    assert {plan.onsets["s"] for plan in plans} == set(map(kind, (5, 7, 9, 14)))
    assert dict(plans[0].onsets) == {**seen.onsets, "s": plans[0].onsets["s"]}
    assert plans[0].to_frame().select("action", "node").rows() == [("redate", "s")]
    assert seen.onsets["s"] == kind(0)


@pytest.mark.parametrize("strategy", [name for name in LYING if "onset+" in name])
def test_a_mixture_lies_first_and_then_denies_ties(strategy):
    plan = hw.hide(star(), None, "s", strategy, 3)
    assert [(len(s.onsets), len(s.removed)) for s in plan.steps] == [(1, 0), (0, 1), (0, 1)]
    assert plan.cost == 3
    assert ("s" in plan.onsets) == strategy.startswith("delay")
    ranks = [hw.locate(plan.after(k).observations, method="earliest").rank("s") for k in (0, 1)]
    assert ranks[0] == 1 < ranks[1]


@pytest.mark.parametrize("strategy", ["delay-onset", "withhold-onset"])
def test_with_no_dates_a_lie_changes_nothing_and_says_so(strategy):
    plan = hw.hide(STAR, CASES, "s", strategy, 2)
    assert plan.cost == 0
    assert "nothing changed" in plan.notes[0]


def test_greedy_lies_only_to_a_seeker_that_reads_dates():
    plan = hw.hide(star(), None, "s", "greedy", 3, method="earliest")
    assert hw.locate(plan.observations, method="earliest").rank("s") >= 6
    assert dict(plan.steps[0].onsets) == {"s": None}
    assert dict(hw.hide(star(), None, "s", "greedy", 3, method="degree").onsets) == DAYS


def test_the_rest_of_the_evidence_follows_the_edits():
    seen = star(recoveries={"s": 3, "c": 6}, named_infectors={"c": "s", "b": "s", "e": "a"})
    after = hw.hide(seen, None, "s", "delay-onset+remove-earliest", 2).observations
    assert dict(after.named_infectors) == {"b": ("s",), "e": ("a",)}
    assert (dict(after.recoveries), after.recovered) == ({"c": 6}, ("c", "s"))
    planted = hw.hide(seen, None, "s", "plant-hub", 2).observations
    assert len(planted.infected) == 9
    assert (planted.onsets, planted.recovered) == (seen.onsets, seen.recovered)


def test_a_denied_tie_takes_its_contacts_with_it():
    seen = hw.Observations(nx.DiGraph([*STAR, ("c", "s")]), CASES, onsets=DAYS)
    after = hw.hide(seen, None, "s", "remove-earliest", 1).observations
    assert (len(seen.contacts), len(after.contacts), after.contacts.directed) == (8, 6, True)


def test_a_users_false_onset_must_fit_the_evidence():
    def says(onsets):
        return lambda network, infected, source, budget: [hw.Step(onsets=onsets)]

    assert hw.hide(star(), None, "s", says({"s": 8, "d": 1}), 1).cost == 2
    for onsets, message in (({"well": 3}, "not a case"), ({"s": date(2024, 3, 1)}, "mix numbers")):
        with pytest.raises(hw.InputError, match=message):
            hw.hide(star(), None, "s", says(onsets), 1)


def test_the_commands_record_an_outbreak_and_lie_about_it(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hw.write_network(hw.generate("ws", 80, seed=1), "all.csv")
    record = ("--cases", 15, "--start", "2024-03-01", "--undated", 0, "--noise", 0, "--seed", 3)
    record += ("--out", "cases.csv", "--out-network", "ties.csv", "--out-truth", "truth.csv")
    assert cli("simulate", "all.csv", "--source", 7, *record).code == 0
    seen, network = hw.read_observations("ties.csv", "cases.csv"), hw.read_network("all.csv")
    cascade = hw.simulate(network, "7", hw.Outbreak(cases=15), seed=3)
    wanted = cascade.observe(hw.Recording(undated=0, noise=0))
    assert dict(seen.onsets) == {
        x: date(2024, 3, 1) + timedelta(t) for x, t in wanted.onsets.items()
    }
    assert seen.network.n_edges == wanted.network.n_edges < network.n_edges
    assert set(hw.read_infected("truth.csv")) == set(cascade.infected)

    hide = ("hide", "ties.csv", "cases.csv", "--source", 7, "-m", "earliest", "--budget", 2)
    hide += (
        "-s",
        "delay-onset+remove-earliest",
        "--out",
        "after.csv",
        "--out-infected",
        "said.csv",
    )
    (plan,) = json.loads(cli(*hide, "--format", "json").out)["plans"]
    said = hw.read_observations("after.csv", "said.csv")
    assert plan["onsets"] == [{"node": "7", "onset": said.onsets["7"].isoformat()}]
    first, *_, last = plan["ranks"]["earliest"]
    assert first == 1 < last == hw.locate(said, method="earliest").rank("7")
    assert f"date 7 at {said.onsets['7']}" in cli(*hide, "--report", "page.html").out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--lost-ties", 0.2), "--out-network"),
        (("--out-truth", "truth.csv"), "need --record"),
        (("--undated", 3), "undated must be a probability"),
        (("--cases", 5, "--p", 0.2), "takes no p"),
    ],
)
def test_simulate_refuses_flags_that_do_not_go_together(cli, tmp_path, words, message):
    hw.write_network(STAR, tmp_path / "star.csv")
    done = cli("simulate", tmp_path / "star.csv", *words)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
