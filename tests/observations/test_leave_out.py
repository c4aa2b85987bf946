import pytest

import headwater as hw
from headwater.observations import leave_out

SEEN = hw.Observations(
    [("Ana", "Bo"), ("Bo", "Lee, Cy"), ("Lee, Cy", "Di"), ("Bo", "well")],
    ["Ana", "Bo", "Lee, Cy", "Di"],
    onsets={"Ana": 1, "Bo": 4, "Di": 9},
    named_infectors={"Bo": "Ana", "Lee, Cy": "Bo", "Di": ["Lee, Cy", "Ana"]},
)


def test_a_case_takes_its_ties_its_date_and_claims_on_it_along():
    left = leave_out(SEEN, cases=["Bo"])
    assert set(left.network) == {"Ana", "Lee, Cy", "Di", "well"} and left.network.n_edges == 1
    assert left.onsets == {"Ana": 1, "Di": 9} and list(left.named_infectors) == ["Di"]


def test_a_date_leaves_its_case():
    left = leave_out(SEEN, dates=["Ana"])
    assert left.infected == SEEN.infected and left.onsets == {"Bo": 4, "Di": 9}


def test_a_link_is_a_tie_or_a_claim_in_either_order():
    left = leave_out(SEEN, links=["Lee, Cy,Bo", ("Ana", "Di")])
    assert left.network.n_edges == 3 and not left.network.has_edge("Bo", "Lee, Cy")
    assert left.named_infectors == {"Bo": ("Ana",), "Di": ("Lee, Cy",)}


@pytest.mark.parametrize(
    ("what", "message"),
    [
        ({"cases": ["ana"]}, "did you mean 'Ana'"),
        ({"dates": ["well"]}, "'well' is not a case"),
        ({"links": ["Ana,well"]}, "no link 'Ana,well'"),
        ({"cases": SEEN.infected}, "every case"),
    ],
)
def test_what_is_not_there_is_refused(what, message):
    with pytest.raises(hw.InputError, match=message):
        leave_out(SEEN, **what)
