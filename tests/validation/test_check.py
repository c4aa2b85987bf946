import csv
import io
import json
import math
from datetime import UTC, date, datetime, timedelta
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import headwater as hw
from headwater.validation._scores import names_needed, rate, within

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = (EXAMPLES / "contacts.csv", EXAMPLES / "cases.csv")
STAR = [("hub", leaf) for leaf in "abcdefgh"]
EXACT = hw.Recording(delay=0, noise=0, undated=0, unreported=0, lost_ties=0, resolution=0)


def alike(network, infected):
    return dict.fromkeys(infected, 1.0)


@pytest.fixture(scope="module")
def seen():
    network = hw.generate("ws", 120, seed=1)
    return hw.simulate(network, 0, hw.Outbreak(cases=16), seed=2).observe(seed=1)


@pytest.mark.parametrize("hits", [0, 3, 17, 20])
def test_intervals_are_wilsons(hits):
    expected = stats.binomtest(hits, 20).proportion_ci(method="wilson")
    assert rate(np.arange(20) < hits) == pytest.approx((hits / 20, *expected), abs=1e-4)


def test_ties_are_split_and_an_unranked_source_is_missed():
    places = np.array([(0, 1), (0, 4), (3, 4), (9, 1), (math.inf, 1)])
    assert within(places, 1).tolist() == [1, 0.25, 0, 0, 0]
    assert within(places, 5).tolist() == [1, 1, 0.5, 0, 0]
    assert [names_needed(places, level) for level in (0.2, 0.5, 0.8, 0.9)] == [1, 5, 10, None]


def test_a_method_that_knows_nothing_does_as_a_guess():
    result = hw.check(STAR, methods=alike, runs=10)
    assert result.first["alike"].value == pytest.approx(1 / 9)
    assert result.top5["alike"].value == pytest.approx(5 / 9)
    assert result.names_needed == {"alike": 9} and result.covered == {}
    assert "A guess would be right in 11%" in str(result)


def test_neither_labels_nor_their_order_give_the_source_away(seen):
    def by_place(network, infected):
        return {node: -place for place, node in enumerate(infected)}

    assert hw.check(seen, methods=by_place, runs=60).first["by_place"].value < 0.3


def test_exact_dates_always_give_the_source_and_a_lie_takes_that_away(seen):
    honest = hw.check(seen, methods=["earliest", "degree"], runs=20, recording=EXACT)
    assert honest.first["earliest"].value == 1 > honest.first["earliest"].low
    assert "earliest is ahead by more than sampling error" in str(honest)
    lying = hw.check(seen, methods="earliest", runs=20, recording=EXACT, strategy="withhold-onset")
    assert lying.first["earliest"].value == 0
    assert "hid by withhold-onset" in str(lying) and "No source tried" not in str(lying)


def test_other_methods_are_covered_by_lists_as_long_as_robusts():
    result = hw.check(STAR, methods=["robust", alike], runs=6)
    listed = len(hw.locate(STAR).suspects(0.9))
    assert result.covered["alike"].value == pytest.approx(listed / 9)
    assert f"with {listed}.0 names on average" in str(result)


def test_times_are_told_in_a_fitting_unit():
    start = datetime(2024, 3, 1, tzinfo=UTC)
    onsets = {leaf: start + timedelta(minutes=n) for n, leaf in enumerate("abcdefgh")}
    model = hw.Outbreak(generation_time=5 / 1440)
    said = str(hw.check(STAR, methods="degree", onsets=onsets, model=model, runs=2))
    assert "89% of cases were dated, with a generation time of 5 minutes" in said


def test_one_seed_gives_one_result(seen):
    tables = [hw.check(seen, methods="closeness", runs=15, seed=s).to_csv() for s in (1, 1, 2)]
    assert tables[0] == tables[1] != tables[2]


def test_a_spread_with_no_date_left_counts_as_a_guess():
    onsets = {"a": date(2024, 3, 1), "b": date(2024, 3, 1) + timedelta(2)}
    result = hw.check(STAR, methods="earliest", onsets=onsets, recording=hw.Recording(undated=1))
    assert result.first["earliest"].value == pytest.approx(1 / 9, abs=0.05)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"infected": ["hub"]}, "one case"),
        ({"methods": []}, "empty"),
        ({"methods": ["degree", "degree"]}, "Two of the methods"),
        ({"methods": "earliest"}, "needs onset dates"),
        ({"methods": "monte-carlo"}, "needs a diffusion model"),
        ({"runs": 1}, "runs"),
        ({"level": 90}, "level"),
        ({"strategy": "vanish"}, "vanish"),
        ({"recording": 0.3}, "must be a Recording"),
        ({"methods": "degree", "samples": 5}, "is for monte-carlo"),
        ({"hidding": 1}, "hidding"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(hw.InputError, match=message):
        hw.check(STAR, **arguments)


def test_the_command_gives_the_same_rates_in_every_format(cli):
    command = ("check", *FILES, "-m", "degree,rumor", "--runs", 12, "--format")
    expected = hw.check(hw.read_observations(*FILES), methods=["degree", "rumor"], runs=12)
    assert json.loads(cli(*command, "json").out)["methods"] == expected.to_frame().to_dicts()
    rows = list(csv.DictReader(io.StringIO(cli(*command, "csv").out)))
    assert [float(row["top5"]) for row in rows] == [x.value for x in expected.top5.values()]
    line = next(x for x in cli(*command, "table").out.splitlines() if x.startswith("rumor "))
    assert line.split()[1] == f"{expected.first['rumor'].value:.0%}"
