import io

import pytest
from matplotlib.figure import Figure

import headwater as hw

NAME = r"<i>$\broken{$"
EDGES = [(NAME, "a"), (NAME, "b"), ("b", "c")]


@pytest.mark.parametrize(
    "make",
    [
        lambda: hw.locate(EDGES, None, "degree"),
        lambda: hw.locate(EDGES, None, "rumor"),
        lambda: hw.locate(EDGES),
        lambda: hw.hide(EDGES, None, NAME, "remove-random", 2),
    ],
)
def test_results_show_names_as_text(make):
    result, ax = make(), Figure().add_subplot()
    assert len(repr(result)) < 120
    assert "<td>&lt;i&gt;$" in result._repr_html_() and "<i>" not in result._repr_html_()
    assert result.plot(ax) is ax
    assert any(NAME in text.get_text() for text in [*ax.get_yticklabels(), ax.yaxis.label])
    ax.figure.savefig(io.BytesIO(), format="svg")


def test_a_plans_plot_shows_its_ranks():
    ax = hw.hide(EDGES, None, NAME, "remove-min-degree", 2).plot(methods="degree")
    assert ax.lines[0].get_ydata().tolist() == [1, 2, 3]


def test_a_long_table_says_what_it_leaves_out():
    assert "And 88 more rows" in hw.locate(hw.generate("ws", 100), None, "degree")._repr_html_()
