"""Sentences, tables and figures of a verdict whose probabilities are set by hand."""

import csv
import io
import re
from datetime import UTC, date, datetime, timedelta

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import headwater as hw
from headwater.detection import Snapshot, Verdict
from headwater.detection._verdict import Hypotheses
from headwater.detection.inference._posterior import Posterior, Transmissions

NAMES = ["Amara", "Bodhi", "Chen", "Dalia", "Emeka", "Farah", "Gustav"]
DAYS = [0, 4, 9, None, 6, 3, 20]
LINKS = {
    (1, 0): 0.8,
    (0, 1): 0.2,
    (2, 1): 0.95,
    (3, 1): 0.45,
    (3, 2): 0.4,
    (5, 4): 0.7,
    (4, 5): 0.3,
}


def on_date(day):
    return date(2024, 3, 1) + timedelta(day)


def verdict(names=NAMES, first=(0.8, 0.2, 0, 0, 0, 0, 0), when=on_date):
    """Two clusters and a lone case. The sixth case names the fifth, whose date is later."""
    graph = nx.Graph((names[a], names[b]) for a, b in LINKS)
    graph.add_edge(names[6], "Wellington")
    onsets = {name: when(day) for name, day in zip(names, DAYS, strict=True) if day is not None}
    seen = hw.Observations(graph, names, onsets=onsets, named_infectors={names[5]: names[4]})
    snapshot = Snapshot.of(seen)
    place = np.array([*map(snapshot.position, names)])
    back = np.argsort(place)
    case, infector = place[np.array(list(LINKS)).T]
    middle = snapshot.clock.numbers(when(12 if day is None else day) for day in DAYS) - 2
    first = np.array(first)[back]
    posterior = Posterior(
        first,
        np.array([0.8, 0.2, 0, 0, 0.7, 0.3, 0.4])[back],
        Transmissions(case, infector, np.array(list(LINKS.values()))),
        (middle[:, None] + (0, -1, 1))[back],
    )
    return Verdict(
        snapshot,
        posterior,
        model=hw.SI(),
        fitted=False,
        hypotheses=Hypotheses(0.1, first, np.array([0.1, 0.2, 0.7, 0, 0, 0, 0])[back]),
        evidence=(f"{names[2]} seems to have concealed ties.",),
        concealed=(names[2],),
        contradicted=((names[4], names[5]),),
    )


def test_the_answer_leads_with_clusters_introductions_and_contradictions():
    found = hw.Findings(verdict())
    assert found.sentences() == [
        "7 cases, 6 of them dated 2024-03-01 to 2024-03-21. 6 of the cases form 2 separate "
        "clusters, and 1 is not clearly linked to any other.",
        "The most likely first case of all is Amara (80%). With 90% probability it is one of "
        "these 2: Amara and Bodhi. The earliest date, 2024-03-01, is also that of Amara.",
        "If the source is honest, it is probably Amara (80%); if it is hiding, it is probably "
        "Chen (70%). The answer gives hiding a probability of 10%.",
        "It probably came in from outside about twice. 2 cases are probably introductions: "
        "Amara (80%) and Emeka (70%).",
        "The dates contradict 1 recorded link: Emeka to Farah. A date or the link may be wrong.",
    ]
    assert "The most likely first case is Emeka (70%)." in found.sentences(2)
    assert "Infected by: Bodhi (45%), Chen (40%), someone not recorded (15%)." in found.about(
        "Dalia"
    )
    assert str(found).endswith("a lead, not proof.")


def test_nobody_is_singled_out_on_less_than_even_odds():
    said = hw.Findings(verdict(first=(0.5, 0.3, 0.2, 0, 0, 0, 0))).sentences()[1]
    assert said.startswith("The data do not single anybody out") and "most likely" not in said


def test_tables_hold_the_verdicts_values():
    found = hw.Findings(verdict())
    assert found.to_frame("clusters").rows()[:2] == [
        (1, 4, 3, on_date(0), on_date(9), "Amara", pytest.approx(0.8), 2),
        (2, 2, 2, on_date(3), on_date(6), "Emeka", pytest.approx(0.7), 2),
    ]
    assert found.to_frame("contradicted").rows() == [
        ("Emeka", "Farah", on_date(6), on_date(3), True)
    ]
    assert ("Dalia", None, on_date(10), on_date(9), on_date(11)) in found.to_frame("times").rows()
    infectors = found.to_frame("infectors")
    assert ("Farah", "Emeka", 0.7, True) in infectors.rows()
    totals = infectors.select("node", "probability").group_by("node").sum()
    assert totals["probability"].to_list() == pytest.approx([1] * 7)
    assert found.to_frame("introductions")["node"].to_list()[:3] == ["Amara", "Emeka", "Gustav"]
    for name in found.tables:
        header, *rows = csv.reader(io.StringIO(found.to_csv(name)))
        assert (len(rows), header) == (len(frame := found.to_frame(name)), frame.columns)


def everything_shown(found):
    texts = [found.to_html(facts=[("File", "Amara.csv")], command="headwater locate Amara.csv")]
    texts += [str(found), *map(found.to_csv, found.tables), *map(found.to_svg, found.figures)]
    return "\n".join(texts)


def test_codes_leave_no_name_anywhere():
    plain, coded = (hw.Findings(verdict(), codes=codes) for codes in (False, True))
    names = [*NAMES, "Wellington"]
    assert set(re.findall("|".join(names), everything_shown(plain))) == set(names)
    assert re.findall("|".join(names), everything_shown(coded)) == []
    assert len(set(coded.codes.values())) == 8
    assert coded.cautions == [f"Ties look concealed around {coded.codes['Chen']}."]
    assert coded.codes == hw.Findings(verdict(), codes=True).codes


def test_codes_never_look_like_the_names():
    names = [f"C{number}" for number in range(1, 8)]
    assert not {*hw.Findings(verdict(names), codes=True).codes.values()} & {*names}


def test_suspects_who_matter_only_if_the_source_hides_are_told_apart():
    mixed = verdict(first=(0.8, 0, 0.2, 0, 0, 0, 0))
    place = list(mixed.observations.infected).index("Amara")
    mixed._hypotheses = mixed._hypotheses._replace(if_honest=np.eye(7)[place])
    said = hw.Findings(mixed).sentences()[2]
    assert "Supposing an honest source, 1 of the 2 suspects would be enough: Amara." in said


def test_a_count_that_equals_a_name_gives_no_code_away():
    numbered = verdict(names=[1, 2, 3, 4, 5, 6, 7])
    numbered.evidence += ("The cases fall into 3 groups.",)
    coded = hw.Findings(numbered, codes=True)
    assert coded.cautions == [f"Ties look concealed around {coded.codes[3]}.", numbered.evidence[1]]
    assert "is case 1 (80%)" in hw.Findings(numbered).sentences()[1]


def test_no_order_under_codes_follows_the_names():
    star = [("hub", f"leaf {number:02}") for number in range(30)]
    found = hw.Findings([hw.locate(star, method="degree")], codes=True)
    by_name = [found.codes[leaf] for _, leaf in star]
    for text in (found.to_csv(), found.to_svg("network")):
        order = [code for code in dict.fromkeys(re.findall(r"\bC\d\d\b", text)) if code in by_name]
        assert order[:25] == sorted(order[:25]) and by_name[:25] != sorted(by_name[:25])


def test_uncertain_links_are_drawn_as_uncertain():
    tree = hw.Findings(verdict()).to_svg("tree")
    drawn = re.findall(r'class="tie (\w+)" d="([^"]*)".*?dasharray="([^"]*)"', tree)
    assert {kind: path.count("M") for kind, path, _ in drawn} == {
        "sure": 1,
        "probable": 2,
        "possible": 1,
    }
    assert len({dashes for *_, dashes in drawn}) == 3


@pytest.mark.parametrize(
    "when",
    [on_date, float, lambda day: datetime(2024, 3, 1, 9, tzinfo=UTC) + timedelta(minutes=day)],
    ids=["dates", "numbers", "minutes"],
)
def test_every_figure_goes_on_axes_with_names_as_text(when):
    names = ["$x^$", "<b>", *NAMES[2:]]
    found = hw.Findings(verdict(names, when=when))
    figure = Figure()
    axes = dict(zip(found.figures, figure.subplots(5), strict=True))
    assert all(found.plot(name, ax) is ax for name, ax in axes.items())
    figure.savefig(io.BytesIO(), format="svg")
    assert sum(bar.get_height() for bar in axes["curve"].patches) == 6
    assert "Not drawn: 1 case with no date." in axes["curve"].get_xlabel()
    rows = [label.get_text() for label in axes["timeline"].get_yticklabels()]
    assert rows == [names[i] for i in (0, 5, 1, 4, 2, 3, 6)]
    assert "<b>" not in found.to_html()


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda found: found.to_frame("clusters"), "comes from the robust method"),
        (lambda found: found.to_csv("rank"), "ranks"),
        (lambda found: found.to_svg("curve"), "needs dates"),
        (lambda found: found.sentences(1), "no cluster 1"),
        (lambda found: found.about("nobody"), "not in the network"),
        (lambda found: hw.Findings({"a": 1}), "what locate returns"),
    ],
)
def test_what_cannot_be_shown_is_refused_by_name(ask, message):
    with pytest.raises(hw.InputError, match=message):
        ask(hw.Findings(hw.locate([(1, 2), (2, 3)], method="degree")))


def test_someone_never_recorded_is_a_suspect_but_no_case():
    seen = hw.Observations(nx.path_graph("abcde"), ["b", "d"], onsets={"b": 1, "d": 2}, watched=[])
    first = np.array([0.02, 0.1, 0.85, 0.02, 0.01])
    everyone = Snapshot.of(seen).with_unseen()
    found = hw.Findings(Verdict(everyone, Posterior(first, first), model=hw.SI(), fitted=False))
    extent, source = found.sentences()
    assert extent == "2 cases, dated 1 to 2." and "never recorded as a case is 88%" in source
    assert found.about("c") == ["Never recorded as a case.", "First of all: 85%."]
    assert found.to_frame("clusters")["likeliest_first"].to_list() == ["b", "d"]
    assert found.to_frame("cases").select("node", "cluster").row(0) == ("c", None)
    assert "not a recorded case" in found.to_html() and 'data-case="c"' in found.to_svg("network")
