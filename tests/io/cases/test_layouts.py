"""A random outbreak, written down in a random way, reads back as it was."""

import csv
import io
import random
from datetime import date, timedelta

import pytest

from tests.io.cases.helpers import read

IDS = ["{}", "P{}", "{:04}", "EBV-24-{:03}", "user_{}", "{:x}f{:x}"]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y", "%Y%m%d"]
TITLES = {
    "id": ["id", "Case ID", "PATIENT_NO", "Fall", "caso"],
    "onset": ["onset", "Date of onset", "SYMPTOM_DATE", "Erkrankungsbeginn"],
    "infector": ["infector", "Infected by", "SOURCE_CASE", "source", "linked to"],
}


@pytest.mark.parametrize("seed", range(60))
def test_round_trip(seed):
    rng = random.Random(seed)
    size, form, spelling = rng.randrange(8, 60), rng.choice(IDS), rng.choice(DATES)
    names = [form.format(at, 3 * at) for at in range(1, size + 1)]
    onsets, infectors = {names[0]: date(2024, 2, 27)}, {}
    for at, name in enumerate(names[1:], 1):
        infector = rng.choice(names[:at])
        onsets[name] = onsets[infector] + timedelta(rng.randrange(1, 9))
        if at < 4 or rng.random() < 0.7:
            infectors[name] = (infector,)
    onsets = {x: day for x, day in onsets.items() if x == names[0] or rng.random() < 0.85}
    columns = {
        rng.choice(TITLES["id"]): lambda x: x,
        rng.choice(TITLES["onset"]): lambda x: f"{onsets[x]:{spelling}}" if x in onsets else "NA",
        rng.choice(TITLES["infector"]): lambda x: infectors.get(x, [rng.choice(["", "?"])])[0],
    }
    others = {
        "age": lambda x: rng.randrange(1, size),
        "household": lambda x: rng.randrange(1, 6),
        "contacts": lambda x: rng.randrange(6),
        "fever": lambda x: rng.choice(["yes", "no"]),
        "date of birth": lambda x: f"{date(rng.randrange(1940, 2020), 5, 20):{spelling}}",
        "date reported": lambda x: f"{date(2024, 4, rng.randrange(1, 30)):{spelling}}",
        "notes": lambda x: rng.choice(["", f"met {names[0]}, twice", "line one\nline two"]),
    }
    columns |= {title: others[title] for title in rng.sample(sorted(others), rng.randrange(7))}
    titles = rng.sample(sorted(columns), len(columns))
    rows = [[columns[title](name) for title in titles] for name in rng.sample(names, size)]
    rows = [titles, *rows]
    if rng.random() < 0.3:
        rows = [[at or "", *row] for at, row in enumerate(rows)]
    rows[:0] = [["Outbreak report"], []] * (rng.random() < 0.3)
    text = io.StringIO()
    csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)

    seen = read(text.getvalue().encode())
    assert (set(seen.infected), seen.network.n_edges) == (set(names), len(infectors))
    assert (seen.onsets, seen.named_infectors) == (onsets, infectors)
