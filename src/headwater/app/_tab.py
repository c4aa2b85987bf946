"""All that one browser tab holds, and what its user can do. Nothing here draws."""

from __future__ import annotations

import asyncio
import functools
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, TypeAlias, TypeVar

from headwater._core.errors import InputError
from headwater.app import _answers, _experiments, _reading
from headwater.app._answers import Answer, Case, Chain
from headwater.app._experiments import Outcome
from headwater.app._jobs import JobError, Progress, Workers
from headwater.app._question import Question, WhatIf
from headwater.app._reading import Attempt, Reading
from headwater.io import Upload

T = TypeVar("T")
Part: TypeAlias = Literal[
    "data", "answer", "chain", "case", "check", "hiding", "download", "jobs", "progress", "error"
]
_FOLLOWING: dict[Part, tuple[Part, ...]] = {
    "data": ("answer", "chain", "case", "check", "hiding", "download"),
    "answer": ("chain", "case", "check", "hiding", "download"),
}


class Tab:
    """A failed or cancelled job leaves everything as it was.

    `attempt` is the last try at reading, and `reading` the last that worked. `plain` is the answer
    from all the evidence, and `answer` the one under the current what-if.
    """

    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self._tasks: dict[Part, asyncio.Task[None]] = {}
        self._listeners: dict[Part, list[Callable[[], object]]] = defaultdict(list)
        self.running: dict[Part, Progress] = {}
        self.error = ""
        self.attempt: Attempt | None = None
        self.reading: Reading | None = None
        self.plain: Answer | None = None
        self.answer: Answer | None = None
        self.chain: Chain | None = None
        self.case: Case | None = None
        self.check: Outcome | None = None
        self.hiding: Outcome | None = None

    def on(self, part: Part, listener: Callable[[], object]) -> None:
        """Call `listener` whenever `part` changes."""
        self._listeners[part].append(listener)

    def complain(self, text: str) -> None:
        self.error = text
        self._changed("error")

    def open(self, files: list[Upload], add: bool = False) -> None:
        """Read new files, or with `add` one more beside the first."""
        if add and self.attempt is not None:
            files = [self.attempt.question.files[0], *files]
        if len(files) > 2:
            self.complain("Give one file or two: a line list, or contacts and a list of cases.")
        else:
            self._read(functools.partial(_reading.read_new, tuple(files)))

    def open_example(self, name: str) -> None:
        self._read(functools.partial(_reading.read_example, name))

    def read(self, question: Question) -> None:
        self._read(functools.partial(_reading.read, question))

    def _read(self, job: Callable[[], Attempt]) -> None:
        def keep(attempt: Attempt) -> None:
            self.attempt = attempt
            if attempt.reading is not None:
                self.reading, self.plain, self.answer = attempt.reading, None, None
                self._forget_what_follows("data")
            self._changed("data")

        self._start("data", "Reading", job, keep)

    def back_to_loaded(self) -> None:
        """Forget a try at reading that failed."""
        self.attempt = self.reading and Attempt(
            self.reading.question, self.reading.menus, self.reading
        )
        self._changed("data")

    def locate(self) -> None:
        """Find the answer, unless it is there or on its way."""
        if self.answer is None and "answer" not in self.running:
            self.suppose(WhatIf())

    def suppose(self, what_if: WhatIf) -> None:
        def keep(answer: Answer) -> None:
            self.answer, self.plain = answer, self.plain if what_if else answer
            self._forget_what_follows("answer")
            self._changed("answer")
            self.show_cluster(1 if len(answer.clusters.rows) > 1 else None)

        if self.plain is not None and not what_if:
            self.cancel("answer")
            keep(self.plain)
        elif self.reading is not None:
            question = replace(self.reading.question, what_if=what_if)
            self._start(
                "answer", "Finding the source", functools.partial(_answers.answer, question), keep
            )

    def suppose_also(self, change: WhatIf) -> None:
        if self.answer is not None:
            self.suppose(self.answer.what_if + change)

    def show_cluster(self, number: int | None) -> None:
        self._derive("chain", "Drawing", _answers.chain, number)

    def show_case(self, name: str) -> None:
        self._derive("case", "Looking up the case", _answers.case, name)

    def run_check(self, strategy: str | None, runs: int | None) -> None:
        self._derive("check", "Simulating spreads like this", _experiments.check, strategy, runs)

    def run_hiding(self, source: str, strategy: str, budget: int) -> None:
        self._derive("hiding", "Hiding the source", _experiments.hide, source, strategy, budget)

    def download(self, table: str | None, codes: bool, save: Callable[[Upload], object]) -> None:
        """Make a table, the key to the codes, or with None the page, and hand it to `save`."""
        if self.answer is not None:
            job = functools.partial(_answers.download, self.answer.basis, table, codes)
            self._start("download", "Making the file", job, save)

    def cancel(self, part: Part) -> None:
        if task := self._tasks.pop(part, None):
            task.cancel()
            del self.running[part]
            self._changed("jobs")

    def close(self) -> None:
        self._listeners.clear()
        for part in list(self._tasks):
            self.cancel(part)

    def _derive(self, part: Part, title: str, job: Callable[..., Any], *arguments: Any) -> None:
        """Start a job on the current answer, whose result becomes the attribute `part`."""

        def keep(result: Any) -> None:
            setattr(self, part, result)
            self._changed(part)

        if self.answer is not None:
            self._start(part, title, functools.partial(job, self.answer.basis, *arguments), keep)

    def _forget_what_follows(self, part: Part) -> None:
        self.chain = self.case = self.check = self.hiding = None
        for each in _FOLLOWING[part]:
            self.cancel(each)
            self._changed(each)

    def _start(
        self, part: Part, title: str, job: Callable[[], T], keep: Callable[[T], object]
    ) -> None:
        def report(news: Progress) -> None:
            if self._tasks.get(part) is task:
                self.running[part] = news if news.title else Progress(title)
                self._changed("progress")

        async def run() -> None:
            try:
                result = await self._workers.run(job, report)
            except (InputError, JobError) as error:
                self.complain(str(error))
                return
            finally:
                if self._tasks.get(part) is task:
                    del self._tasks[part], self.running[part]
                    self._changed("jobs")
            keep(result)

        self.cancel(part)
        self._tasks[part] = task = asyncio.create_task(run())
        self.running[part] = Progress(title)
        self.complain("")
        self._changed("jobs")

    def _changed(self, part: Part) -> None:
        for listener in self._listeners[part]:
            listener()
