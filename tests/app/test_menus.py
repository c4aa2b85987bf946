"""Every choice of every menu reads as the command that the app shows for it."""

import os
import shlex
from pathlib import Path

import pytest

from headwater.app._question import Question, WhatIf, _for_powershell
from headwater.app._reading import read, read_new
from headwater.io import Upload

LINES = Upload("lines.csv", b"id,onset,infector,state\nA1,2024-03-01,,ill\nA2,2024-03-06,A1,ill\n")
TIES = Upload("ties.csv", b"source,target,minutes,date\nA1,A2,5,2024-03-02\nA2,A3,9,2024-03-04\n")
CASES = Upload("cases.csv", b"id,onset\nA1,2024-03-01\nA2,2024-03-06\nB7,2024-03-08\n")


@pytest.mark.skipif(os.name == "nt", reason="the command is then for PowerShell")
@pytest.mark.parametrize(
    "question", [Question((LINES,)), Question((TIES, CASES), {"missing": "keep"})], ids=["1", "2"]
)
def test_each_menu_does_what_its_flag_does(question, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in question.files:
        Path(file.name).write_bytes(file.data)
    for menu in read(question).menus:
        choices = [choice for choice in menu.choices if choice is not None] or ["ill"]
        for choice in dict.fromkeys([choices[0], choices[-1]]):
            asked = Question(question.files, {**question.options, menu.option: choice})
            attempt, told = read(asked), cli(*shlex.split(asked.command("info"))[1:])
            if attempt.reading is None:
                assert told.code == 2 and attempt.refusal in told.err, asked.options
            else:
                printed = " ".join(told.out.split())
                counts = [x for x in attempt.reading.facts if x[0] in ("Edges", "Dated", "Nodes")]
                assert all(f"{name} {text}" in printed for name, text in counts), asked.options
                notes = [text[1:] for text in attempt.reading.notes]  # the app adds a capital
                assert all(text in told.err for text in notes), asked.options


def test_two_files_come_in_either_order_and_a_refusal_offers_its_cure():
    for files in ((TIES, CASES), (CASES, TIES)):
        attempt = read_new(files)
        assert attempt.question.files == (TIES, CASES)
        assert [menu.option for menu in attempt.cures] == ["missing"]


def test_each_change_can_be_undone_alone():
    both = WhatIf(cases=("A",), hiding=0.0) + WhatIf(links=(("C", "B"),), generation_time=4)
    assert [rest for _, rest in both.changes()] == [
        WhatIf((), (), (("B", "C"),), 0.0, 4),
        WhatIf(("A",), (), (), 0.0, 4),
        WhatIf(("A",), (), (("B", "C"),), None, 4),
        WhatIf(("A",), (), (("B", "C"),), 0.0, None),
    ]


def test_powershell_takes_a_name_as_text():
    words = ["--leave-out", "$(calc)", "O'Hara & co", "@ann"]
    quoted = ["--leave-out", "'$(calc)'", "'O''Hara & co'", "'@ann'"]
    assert [*map(_for_powershell, words)] == quoted
