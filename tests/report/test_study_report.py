import base64
import itertools
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.style
import numpy as np
import polars as pl
import pytest
from matplotlib.figure import Figure

import headwater as hw
from headwater.report._study import _heat, _lines
from headwater.report._study._canvas import STYLE, labelled
from headwater.report._study._figures import drawings
from tests.study.small import SMALL

NASTY = r"_$\frac$ <script>../x"


def run(folder, **changes):
    return hw.run_study(SMALL, folder, **{"workers": 1, "networks": 2, "evaders": 2} | changes)


def figures(study):
    with matplotlib.style.context(["default", STYLE]):
        return {drawing.name: drawing.figure for drawing in drawings(study.summary)}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    edges = ["add-random", "remove-max-degree", "remove-max-degree+add-random"]
    strategies = [SMALL["strategies"][1], {"strategy": edges, "budget": 2}]
    return run(tmp_path_factory.mktemp("plain"), strategies=strategies)


@pytest.fixture(scope="module")
def drawn(plain):
    return figures(plain)


def test_an_unswept_study_gets_bars_lines_and_heat_maps(drawn):
    assert " ".join(drawn) == (
        "before steps-confederates steps-edges steps-best heat-confederates heat-edges mixed top5"
    )


def test_bars_lines_and_bands_show_the_summary(plain, drawn):
    rows = plain.summary.filter(network="ws")
    bars = [bar.get_width() for bar in drawn["before"].axes[1].patches]
    assert bars == rows.filter(step=0)["mean_rank"].to_list()

    ax = drawn["steps-edges"].axes[3]
    line = rows.filter(pl.col("strategy").is_in(["none", "remove-max-degree"]), method="closeness")
    assert ax.lines[1].get_xydata().tolist() == line["step", "mean_rank"].to_numpy().tolist()
    band = ax.collections[1].get_paths()[0].vertices
    assert band[:, 1].max() == pytest.approx((line["mean_rank"] + line["ci95"]).max())


def tile(ax, row, column, ticks_from=None):
    ticks = ticks_from or ax
    ys, xs = (axis.get_major_formatter() for axis in (ticks.yaxis, ticks.xaxis))
    data = ax.collections[0].get_array()
    return data[
        [ys(i) for i in range(data.shape[0])].index(row),
        [xs(i) for i in range(data.shape[1])].index(column),
    ]


def test_each_tile_stands_under_its_own_labels(plain, drawn):
    rows = plain.summary.filter(network="ws", step=2)
    for strategy, method, change in rows["strategy", "method", "change"].rows():
        assert tile(drawn["heat-edges"].axes[1], strategy, method) == change
    mixed = rows.filter(strategy="remove-max-degree+add-random", method="closeness")
    assert tile(drawn["mixed"].axes[3], "max-degree", "random") == mixed["change"][0]


def test_size_by_density_gives_profiles_and_exchange_rates(tmp_path):
    methods = [{"method": "degree", "name": name} for name in ("../A", "a")]
    study = run(tmp_path, network="ba", nodes=[60, 90], mean_degree=[4, 6], methods=methods)
    drawn = figures(study)
    assert list(drawn) == ["profile-a", "profile-a-2", "exchange"]
    cell = {"nodes": 90, "mean_degree": 4, "method": "a"}
    rows = study.summary.filter(**cell)
    before, planted, cut = (tile(ax, "4", "90") for ax in drawn["profile-a-2"].axes[:3])
    assert before == rows["mean_rank"][0]
    assert (planted, cut) == tuple(rows.filter(step=last)["change"].max() for last in (5, 2))
    rate = study.exchange_rates().filter(**cell)["exchange_rate"][0]
    assert tile(drawn["exchange"].axes[1], "4", "90") == rate


def test_a_sweep_is_drawn_for_the_networks_it_applies_to(tmp_path):
    study = run(tmp_path, rewiring=[0.4, 0.2], methods=["degree"], final_only=True)
    drawn = figures(study)
    assert [ax.get_title() for ax in drawn["before"].axes] == ["ba"]
    assert {"sweep-rewiring-confederates", "sweep-rewiring-edges"} < set(drawn)
    rows = study.summary.filter(network="ws", step=5).group_by("rewiring").max().sort("rewiring")
    best = drawn["sweep-rewiring"].axes[0].lines[1]
    assert np.array_equal(best.get_xydata(), rows["rewiring", "mean_rank"].to_numpy())


def test_many_panels_are_split_by_scenario(tmp_path):
    scenarios = [{"name": name} for name in "abcd"]
    study = run(tmp_path, scenario=scenarios, networks=1, methods=["degree"], strategies=[])
    found = itertools.islice(drawings(study.summary), 2)
    assert [(one.name, one.title, len(one.figure.axes)) for one in found] == [
        ("before", "Before hiding (a)", 2),
        ("before-2", "Before hiding (b)", 2),
    ]


def test_every_line_of_a_figure_looks_different():
    rows = pl.DataFrame(
        [("x", f"s{i}", links, 1.0) for i in range(14) for links in (1, 3)],
        ["network", "strategy", "links", "top1"],
        orient="row",
    )
    styles = _lines._styles(labelled(rows, ["network"]))
    assert len({tuple(style.values()) for style in styles.values()}) == 28


def test_tiles_round_without_a_negative_zero():
    assert list(map(_heat.number, (-0.04, 9.94, 9.96, -12.4))) == ["0.0", "9.9", "10", "-12"]


def test_the_report_has_each_format_and_a_page_where_names_are_text(cli, tmp_path):
    study = run(
        tmp_path,
        name=NASTY,
        description=NASTY,
        networks=1,
        final_only=True,
        network={"model": "ba", "name": NASTY},
        methods=[{"method": "degree", "name": NASTY + "水"}],
        strategies=[{"strategy": "remove-random", "name": NASTY, "budget": 2}],
    )
    outcome = cli("study", "report", tmp_path, "--format", "pdf", "--format", "png")
    assert outcome.code == 0
    assert "font lacks some characters" in outcome.err
    report = tmp_path / "report"
    assert sorted(map(Path, outcome.out.splitlines())) == sorted(report.iterdir())
    assert (report / "before.pdf").read_bytes().startswith(b"%PDF")
    assert (report / "before.png").read_bytes().startswith(b"\x89PNG")
    page = (report / "index.html").read_text()
    assert "<script" not in page
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    pictures = re.findall(r"base64,([^\"]+)", page)
    assert len(pictures) == 3
    for picture in pictures:
        assert NASTY in "".join(ElementTree.fromstring(base64.b64decode(picture)).itertext())

    figure = Figure()
    ax = study.plot(figure.subplots())
    with pytest.warns(UserWarning, match="Glyph"):
        figure.draw_without_rendering()
    assert ax.get_legend().get_texts()[0].get_text() == NASTY


def test_an_unfinished_study_says_so_and_an_empty_one_is_refused(cli, tmp_path):
    run(tmp_path, strategies=[])
    next((tmp_path / "shards").iterdir()).unlink()
    assert cli("study", "report", tmp_path, "--out", tmp_path / "a/b").code == 0
    assert "3 of its 4 shards" in (tmp_path / "a/b/index.html").read_text()
    assert (tmp_path / "a/b/before.svg").is_file()
    shutil.rmtree(tmp_path / "shards")
    outcome = cli("study", "report", tmp_path)
    assert outcome.code == 2
    assert "no finished trial" in outcome.err


def test_plot_runs_from_before_hiding_to_the_strongest_strategy(plain):
    ax = plain.plot(Figure().subplots())
    rows = plain.summary.filter(network="ba", method="degree")
    last = rows.filter(pl.col("step").is_in([2, 5]))
    assert ax.lines[0].get_xdata()[0] == rows["mean_rank"][0]
    assert ax.lines[1].get_xdata()[0] == last["mean_rank"].max()
