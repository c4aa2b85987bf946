"""Results in words, tables, figures and a page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from headwater._core.errors import InputError, counted
from headwater._core.types import Label
from headwater.detection import Ranking, snapshot_of
from headwater.report import _tables
from headwater.report import sentences as said
from headwater.report._figures._registry import draw, figure_names
from headwater.report._results import Results
from headwater.report._wording import CAUTION, LEVEL

if TYPE_CHECKING:
    import polars as pl


class Findings:
    """What `locate` found, in plain words, tables, figures and a page. A lead, not proof.

    Sentences call a case the likely source only when it has more than half of the probability.
    Clusters count from 1, largest first.

    Parameters
    ----------
    result : Ranking or sequence of Ranking
        What `locate` gave, under one method or under several on the same cases. Clusters,
        infectors and introductions need the `Verdict` of ``robust`` among them.
    level : float, default 0.9
        How sure each list of suspects must be.
    codes : bool, default False
        Whether to replace every name with a code such as ``C07``. Dates and ties stay.

    Examples
    --------
    >>> import headwater as hw
    >>> verdict = hw.locate([("Ana", "Bo"), ("Bo", "Cy")], model=hw.SI(p=0.9, rounds=1))
    >>> found = hw.Findings(verdict)
    >>> found.sentences()[0]
    '3 cases. They form one cluster.'
    >>> found.to_frame("clusters").select("cases", "likeliest_first").rows()
    [(3, 'Bo')]
    """

    def __init__(
        self, result: Ranking | Sequence[Ranking], *, level: float = LEVEL, codes: bool = False
    ) -> None:
        rankings: list[Any] = list(result) if isinstance(result, list | tuple) else [result]
        if not rankings or not all(isinstance(each, Ranking) for each in rankings):
            raise InputError(
                f"Findings takes what locate returns, or a list of such; got {result!r:.60}."
            )
        if len({snapshot_of(each).seen.infected for each in rankings}) > 1:
            raise InputError("The rankings are of different cases. Make a Findings of each.")
        self._results = Results(rankings, level, codes)

    def sentences(self, cluster: int | None = None) -> list[str]:
        """The answer in plain words.

        Parameters
        ----------
        cluster : int, optional
            Speak of this cluster only.

        Returns
        -------
        list of str
            Short paragraphs: the cases and clusters, the first case, then any introductions and
            contradicted links.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.sentences()
        ['By degree, Bo ranks first.']
        """
        if cluster is None:
            return said.summary(self._results)
        return said.of_cluster(self._results, cluster)

    @property
    def cautions(self) -> list[str]:
        """What speaks against trusting the answer, in plain words."""
        return said.cautions(self._results)

    def about(self, case: Label) -> list[str]:
        """One case's dates, likeliest infectors and chance of being first.

        Parameters
        ----------
        case : node
            The case, by its own name.

        Returns
        -------
        list of str
            A line for each fact.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.about("Cy")
        ['Rank by degree: 2.']
        """
        self._results.snapshot.position(case, "The case")
        return said.of_case(self._results, case)

    @property
    def codes(self) -> Mapping[Label, str]:
        """The code of each node; empty if names are shown. Keep it apart from what you share."""
        return dict(self._results.codes or {})

    @property
    def tables(self) -> tuple[str, ...]:
        """The names that `to_frame` and `to_csv` take."""
        return _tables.table_names(self._results.verdict is not None)

    @property
    def figures(self) -> tuple[str, ...]:
        """The names that `plot` and `to_svg` take."""
        return figure_names(self._results)

    def to_frame(self, table: str = "ranks") -> pl.DataFrame:
        """One table of results.

        Parameters
        ----------
        table : str, default "ranks"
            One of ranks, cases, clusters, infectors, introductions, times and contradicted.

        Returns
        -------
        polars.DataFrame
            The table, with names and dates of the kind that was given.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.to_frame("ranks")["node"].to_list()
        ['Bo', 'Cy', 'Ana']
        """
        return _tables.table(self._results, table).to_frame()

    def to_csv(self, table: str = "ranks") -> str:
        """One table of results as CSV, in which a spreadsheet runs no name as a formula.

        Parameters
        ----------
        table : str, default "ranks"
            As for `to_frame`.

        Returns
        -------
        str
            The text.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.to_csv("ranks").splitlines()[0]
        'method,node,score,rank,ties'
        """
        return _tables.table(self._results, table).to_csv()

    def plot(
        self, figure: str, ax: Any = None, *, cluster: int | None = None, most: int | None = None
    ) -> Any:
        """Draw one of the page's figures with Matplotlib.

        Parameters
        ----------
        figure : str
            One of curve, timeline, tree, network and hiding.
        ax : matplotlib.axes.Axes, optional
            Where to draw; by default on a new figure.
        cluster : int, optional
            Draw this cluster only.
        most : int, optional
            The most cases to draw: by default 60 in a timeline and 250 in a tree or network.

        Returns
        -------
        matplotlib.axes.Axes
            The axes.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.plot("network").figure.savefig("network.svg")
        """
        from headwater.report._figures._axes import to_axes

        return to_axes(draw(self._results, figure, cluster, most), ax)

    def to_svg(self, figure: str, cluster: int | None = None, *, most: int | None = None) -> str:
        """One of the page's figures, to put in a web page of any width.

        Parameters
        ----------
        figure : str
            As for `plot`.
        cluster : int, optional
            Draw this cluster only.
        most : int, optional
            The most cases to draw.

        Returns
        -------
        str
            An HTML ``figure`` element with inline SVG, a legend and a caption. Each case's mark
            has its name in the attribute ``data-case``.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> found.to_svg("network").count("data-case")
        3
        """
        from headwater.report._figures._svg import to_svg

        return str(to_svg(draw(self._results, figure, cluster, most)))

    def to_html(self, *, facts: Sequence[tuple[str, str]] = (), command: str = "") -> str:
        """The whole page, as one file that works offline.

        Parameters
        ----------
        facts : sequence of (str, str), optional
            Names and texts to list under "How this was made". With codes they are left out.
        command : str, optional
            The command that repeats the result. With codes it is left out.

        Returns
        -------
        str
            The HTML.

        Examples
        --------
        >>> import headwater as hw
        >>> found = hw.Findings(hw.locate([("Ana", "Bo"), ("Bo", "Cy")], method="degree"))
        >>> "By degree, Bo ranks first." in found.to_html()
        True
        """
        from headwater.report._page._locate import locate_page

        return locate_page(self._results, facts=facts, command=command)

    def __str__(self) -> str:
        return "\n".join([*self.sentences(), *self.cautions, CAUTION])

    def __repr__(self) -> str:
        methods = counted(len(self._results.rankings), "method")
        return f"<Findings of {methods} on {counted(len(self._results.lead), 'case')}>"
