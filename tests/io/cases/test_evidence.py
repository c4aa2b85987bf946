"""Cases beside a network, the rest of their evidence, and the options that override each guess."""

import inspect
import json
from datetime import date, datetime

import pytest

import headwater as hw
from headwater.cli import _inputs
from headwater.io import load_observations, preview
from tests.io.cases.helpers import read, spoken, upload, words
from tests.io.helpers import workbook

CHAIN = "source,target / Ana,Bo / Bo,Cy / Cy,Di"
TIES = " Ana~Bo Bo~Cy Cy~Di"
LIST = (
    "id,name,onset,report,infector,seen_with,group / A1,Ana,2024-03-01,2024-03-19,Zed,,x / "
    "A2,Bo,2024-03-16,2024-03-18,A1,,x / A3,Cy,2024-03-20,2024-03-21,a2,A1,y"
)


def march(day):
    return date(2024, 3, day)


@pytest.mark.parametrize(
    ("cases", "expected"),
    [
        ("name,onset,fever / Ana,2024-03-01,no / Bo,2024-03-16,yes", "Ana@03-01 Bo@03-16"),
        ("name,onset,flag / Ana,2024-03-01,0 / Bo,2024-03-16,1", "Ana@03-01 Bo@03-16"),
        ("Nr;Name;Erkrankt am / 1;Ana;1.3.2024 / 2;Bo;16.3.2024", "Ana@03-01 Bo@03-16"),
        ("姓名,发病日期 / Ana,2024年3月1日 / Bo,2024年3月16日", "Ana@03-01 Bo@03-16"),
        ("Ana,2024-03-01 / Bo,2024-03-16", "Ana@03-01 Bo@03-16"),
        ("List, / , / name,onset / Ana,2024-03-01 / ,2024-03-02 / Bo,", "Ana@03-01 Bo"),
        ("name,onset,pcr / Ana,2024-03-01,1 / Bo,,1 / Cy,2024-03-02,0", "Ana@03-01 Bo"),
        ("node,time / Ana,0 / Bo,2", "Ana@0 Bo@2"),
        ("node,time,parent / Ana,0, / Bo,1,Ana", "Ana Bo"),
        ("node,time,parent,onset / Ana,0,,3 / Bo,1,Ana,2.5", "Ana@3 Bo@2.5"),
        ("name,type,onset / Ana,case,2024-03-01 / Bo,case, / Cy,contact,", "Ana@03-01 Bo"),
        ("name,status / Ana,Recovered / Bo,Hospitalized / Cy,Ruled out", "Ana Bo"),
    ],
)
def test_a_table_beside_a_network(cases, expected):
    assert spoken(read(CHAIN, cases)) == words(f"{expected} (Cy) (Di) {TIES}")


def test_claims_leave_a_given_network_as_it_is(caplog):
    cases = "name,infector / Ana,Zed / Bo,Di / Cy,Ana"
    seen = read(CHAIN, cases)
    assert (seen.network.n_edges, seen.named_infectors) == (3, {"Cy": ("Ana",)})
    assert "no tie for 1 named infector" in caplog.text
    assert "infectors who are not cases: 2" in caplog.text
    assert read(CHAIN, cases, contact_columns="infector").network.has_edge("Ana", "Cy")


def test_a_simulations_record_is_evidence_only_if_named():
    record = "node,time,parent / Ana,0, / Bo,1,Ana"
    seen = read(CHAIN, record, date_column="time", infector_column="parent")
    assert (seen.onsets, seen.named_infectors) == ({"Ana": 0, "Bo": 1}, {"Bo": ("Ana",)})
    with pytest.raises(hw.InputError, match="--infector-column parent"):
        read(record)
    assert spoken(read(record, infector_column="parent")) == words("Ana Bo<Ana")


def test_handles_are_one_account_across_files():
    seen = read("from,to / @Ann,@Bo / @Bo,@Cy", "user,posted / ann,2024-03-01 / BO,2024-03-02")
    assert seen.onsets == {"@Ann": march(1), "@Bo": march(2)}


@pytest.mark.parametrize(
    ("network", "name", "node"),
    [
        ("P1,P2", "1", "P1"),
        ("1,2", "P-01", "1"),
        ("José,Bo", "JOSE", "José"),
        ("007,8", "7", "007"),
    ],
)
def test_a_near_match_comes_with_its_cure(network, name, node):
    files = f"source,target / {network}", f"id,onset / {name},2024-03-01"
    with pytest.raises(hw.InputError, match=rf"did you mean '{node}'.*--missing match"):
        read(*files)
    assert read(*files, missing="match").onsets == {node: march(1)}


def test_evidence_goes_with_the_names_that_are_dropped_or_kept():
    cases = "name,onset,infector / Zed,2024-03-01, / Ana,2024-03-02,Zed"
    assert spoken(read(CHAIN, cases, missing="drop")) == words("Ana@03-02 (Bo) (Cy) (Di)" + TIES)
    assert {"Zed@03-01", "Ana@03-02<Zed"} < spoken(read(CHAIN, cases, missing="keep"))


def test_a_list_of_names_picks_cases_from_a_line_list():
    assert spoken(read(LIST, "A2 / A3")) == words("(A1) A2@03-16 A3@03-20<A2 A1~A2")


def test_one_workbook_with_contacts_and_cases(caplog):
    book = workbook(
        Cases=[["name", "onset", "infector"], ["Ana", "2024-03-01"], ["Bo", "2024-03-16", "Ana"]],
        Contacts=[["case", "contact"], ["Ana", "Bo"], ["Bo", "Cy"]],
    )
    assert spoken(read(book, book)) == words("Ana@03-01 Bo@03-16<Ana (Cy) Bo~Cy")
    assert "name this file twice" not in caplog.text
    assert len(read(book).infected) == 3 and "name this file twice" in caplog.text
    assert spoken(read(book, line_list=True)) == words("Ana@03-01 Bo@03-16<Ana")
    assert preview(upload(book), "Contacts") == (["Cases", "Contacts"], ["case", "contact"])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, "A1@03-01 A2@03-16<A1 A3@03-20<A2"),
        ({"date_column": "report"}, "A1@03-19 A2@03-18<A1 A3@03-21<A2"),
        ({"date_column": 4}, "A1@03-19 A2@03-18<A1 A3@03-21<A2"),
        ({"dates": False}, "A1 A2<A1 A3<A2"),
        ({"date_column": False, "id_column": "name"}, "Ana<Zed Bo<Ana Cy<Bo Zed"),
        ({"dates": False, "infector_column": "seen_with"}, "A1 A2 A3<A1"),
        ({"dates": False, "contact_columns": ["seen_with"]}, "A1 A2<A1 A3<A2 A1~A3"),
        ({"dates": False, "infector_column": "none", "line_list": True}, "A1 A2 A3"),
        ({"dates": False, "exact_names": True}, "Zed a2 A1<Zed A2<A1 A3<a2"),
        ({"dates": False, "placeholders": "A1"}, "A1 A2 A3<A2"),
        ({"dates": False, "status_column": "group", "status_values": "x"}, "A1 A2<A1 (A3) A2~A3"),
        ({"line_list": False, "columns": "id,name"}, "A1 A2 A3 Ana Bo Cy A1~Ana A2~Bo A3~Cy"),
        ({"leave_out": ["A1"]}, "A2@03-16 A3@03-20<A2"),
        ({"leave_out_date": "A1", "leave_out_link": ["A2,A3"]}, "A1 A2@03-16<A1 A3@03-20"),
    ],
)
def test_an_option_overrides_a_guess(options, expected):
    assert spoken(read(LIST, **options)) == words(expected)


def test_a_line_list_with_no_header():
    text = "A1,2024-03-01, / A2,2024-03-16,A1"
    seen = read(text, header=False, id_column=1, date_column=2, infector_column=3)
    assert spoken(seen) == words("A1@03-01 A2@03-16<A1")


def test_directed_runs_from_infector_to_case():
    assert read(LIST).contacts is None
    seen = read(LIST, directed=True, contact_columns="seen_with")
    names, rows = seen.network.nodes, zip(seen.contacts.first, seen.contacts.second, strict=True)
    assert {names[a] + names[b] for a, b in rows} == {"A1A2", "A2A3", "A1A3", "A3A1"}


def test_a_date_and_a_time_of_day_are_one_moment():
    seen = read("id,onset date,onset time,infector / A1,2024-03-01,23:30, / A2,2024-03-02,,A1")
    assert seen.onsets == {"A1": datetime(2024, 3, 1, 23, 30), "A2": march(2)}


def days(*texts):
    rows = (f"A{at},{text},{'A0' * bool(at)}" for at, text in enumerate(texts))
    return " / ".join(["id,onset,infector", *rows])


def test_a_column_with_no_years_takes_them_from_another():
    text = "No,公表日,発症日,感染源 / 1,令和3年1月5日,12月30日, / 2,令和3年1月9日,1月6日,No.1"
    assert read(text).onsets == {"1": date(2020, 12, 30), "2": date(2021, 1, 6)}


def test_a_name_that_starts_like_a_comment():
    assert read("from,to / Ana,#tag / Ana,Bo", "Ana / #tag").infected == ("Ana", "#tag")


def test_cases_as_json_records():
    assert read(CHAIN, '[{"name": "Ana", "onset": "2024-03-01"}]').onsets == {"Ana": march(1)}


def test_doubtful_dates_are_reported(caplog):
    text = days("2024-03-01", "2024-03-05", "2024-03-09", "2023-03-10", "31/02/2024", "2024-03-12")
    record = load_observations(upload(text))
    assert set(record.observations.onsets) == {"A0", "A1", "A2", "A5"}
    assert [(kind.lines, kind.examples) for kind in record.set_aside] == [
        ([6], ["31/02/2024"]),
        ([5], ["2023-03-10"]),
    ]
    assert "--all-dates" in caplog.text and len(read(text, all_dates=True).onsets) == 5


def test_a_gap_that_may_be_a_slip_is_reported_and_kept(caplog):
    assert len(read(days("2024-01-03", "2024-03-02", "2024-03-05", "2024-03-09")).onsets) == 4
    assert "no date between '2024-01-03' (line 2) and '2024-03-02'" in caplog.text


def test_ambiguous_dates_stop_only_what_uses_them(cli, file):
    path = file(days("02/03/2024", "03/02/2024").replace(" / ", "\n"))
    refused = cli("locate", path, "--method", "earliest")
    assert refused.code == 2 and "--date-order" in refused.err
    assert cli("locate", path, "--method", "degree").code == cli("info", path).code == 0
    assert hw.read_infected(path) == ["A0", "A1"]
    assert hw.read_observations(path, date_order="mdy").onsets["A1"] == march(2)


@pytest.mark.parametrize(
    ("cases", "options", "recovered"),
    [
        ("name,status / Ana,recovered / Bo,infected / Cy,susceptible", {}, ("Ana",)),
        ("name,state / Ana,R / Bo,I / Cy,S", {}, ("Ana",)),
        ("name,outcome / Ana,Died / Bo,not recovered / Cy,Genesen", {}, ("Cy", "Ana")),
        ("name,recovered / Ana,yes / Bo,no", {}, ("Ana",)),
        ("name,recovered / Ana,0 / Bo,0", {}, ()),
        ("name,outcome / Ana,dead / Bo,alive", {}, None),
        ("name,outcome / Ana,2 / Bo,3", {"outcome_values": "2"}, ("Ana",)),
        ("name,outcome / Ana,cured / Bo,", {"outcome_column": False}, None),
        ("name,outcome / Ana,cured / Bo,", {"recovered": ["Bo"]}, ("Bo",)),
        ("Ana / Bo", {"recovered": upload("id / Ana")}, ("Ana",)),
        ("Ana / Bo", {"recovered": []}, ()),
        ("Ana / Bo", {}, None),
    ],
)
def test_who_has_recovered(cases, options, recovered):
    assert read(CHAIN, cases, **options).recovered == recovered


def test_recovery_dates(caplog):
    assert read(CHAIN, "node,infection_time,recovery_time / Ana,0,1.5").recoveries == {"Ana": 1.5}
    seen = read(CHAIN, "name,onset,date_recovered / Ana,2024-03-01,2024-03-09 / Bo,2024-03-05,")
    assert (seen.recovered, seen.recoveries) == (("Ana",), {"Ana": march(9)})
    seen = read(
        CHAIN,
        "name,onset,outcome,date_outcome / Ana,2024-03-01,recovered,2024-03-09 / "
        "Bo,2024-03-05,transferred,2024-03-06 / Cy,2024-03-08,died,2024-03-02",
    )
    assert (seen.recovered, seen.recoveries) == (("Cy", "Ana"), {"Ana": march(9)})
    assert "recovery dates before the onset: 1 ('2024-03-02'), first on line 4" in caplog.text


@pytest.mark.parametrize(
    ("cases", "options", "field", "message"),
    [
        (
            "name,onset,recovery_date / Ana,2024-03-01, / Bo,2024-03-05,2024-03-04",
            {},
            "recoveries",
            "line 3: 'Bo' recovered at 2024-03-04, before its onset",
        ),
        (
            "name,infected,recovered / Ana,yes,no / Bo,no,yes",
            {},
            "recovered",
            "line 3: 'Bo' has recovered by column 'recovered', but is not a case",
        ),
        (
            "name,infected,recovery_date / Ana,yes, / Bo,no,2024-03-04",
            {},
            "recoveries",
            "line 3: 'Bo' has a recovery date",
        ),
        ("Ana", {"recovered": upload("Ana / Di")}, "recovered", "line 2: 'Di' is not a case"),
        ("name,end / Ana,K", {"outcome_column": "end"}, "recovered", "--outcome-values"),
        ("name,when / Ana,soon", {"date_column": "when"}, "onsets", "no cell is a date"),
    ],
)
def test_bad_evidence_is_an_error_only_when_it_is_used(cases, options, field, message):
    record = load_observations(upload(CHAIN), upload(cases), **options)
    assert "Ana" in record.evidence().infected
    for use in (lambda: record.evidence([field]), lambda: record.observations):
        with pytest.raises(hw.InputError, match=message):
            use()


TESTS = (
    "name,result,test_date / Ana,negative,2024-03-01 / Ana,positive,2024-03-05 / "
    "Ana,negative,2024-03-20 / Bo,negative,2024-03-02 / Bo,negative,2024-03-08 / Cy,, / "
    "Zed,negative,2024-03-03"
)


def test_negative_tests_and_who_was_watched():
    seen = read(CHAIN, TESTS)
    assert (seen.onsets, seen.watched) == ({"Ana": march(5)}, None)
    assert seen.negative == {"Ana": march(1), "Bo": march(8)}
    assert read(CHAIN, TESTS, test_date_column=False).negative == {"Bo": None}
    assert set(read(CHAIN, TESTS, partial=True).watched) == {"Ana", "Bo"}
    assert set(read(CHAIN, "Ana", watched=["Di"]).watched) == {"Ana", "Di"}
    seen = read(CHAIN, "name,onset,last_negative_test / Ana,2024-03-05,2024-03-02")
    assert (seen.onsets, seen.negative) == ({"Ana": march(5)}, {"Ana": march(2)})


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        ([LIST], {"date_colum": 3}, "did you mean 'date_column'"),
        ([LIST], {"date_column": "onsets"}, "no column is called 'onsets'"),
        ([LIST], {"id_column": "infector", "infector_column": 5}, "cannot hold both"),
        ([LIST + ",more"], {}, "line 4: 8 cells"),
        (["case_id,age,onset,infector"], {}, "a header but no cases"),
        (
            [
                "village,no,onset,infector / X,1,2024-03-01, / X,2,2024-03-09,1 / "
                "Y,1,2024-03-11, / Y,2,2024-03-19,1"
            ],
            {},
            "line 4: most ids have several onsets",
        ),
        ([CHAIN], {"date_column": "onset"}, "--line-list"),
        ([CHAIN, "name,onset,flag / Ana,2024-03-01,1 / Bo,,0"], {}, "--status-column 'flag'"),
        ([CHAIN, "Ana"], {"watched": ["Dee"]}, "'Dee'"),
    ],
)
def test_refusal(files, options, message):
    with pytest.raises(hw.InputError, match=message):
        read(*files, **options)


def test_info_says_what_it_took_and_set_aside(cli, file):
    path = file(LIST.replace(" / ", "\n"))
    facts = json.loads(cli("info", path, "--format", "json").out)
    assert (facts["cases"], facts["dated"], facts["format"]) == (3, 3, "line list")
    assert [facts[f"{x}_column"] for x in ("id", "date", "infector")] == ["id", "onset", "infector"]
    assert facts["set_aside"] == [
        {"what": "infectors that are unlike the ids", "lines": [2], "examples": ["Zed"]}
    ]
    assert "Set aside" in cli("info", path).out
    flags = ["--no-dates", "--recovered", "A1,A2", "--watched", "A3", "--format", "json"]
    facts = json.loads(cli("info", path, *flags).out)
    assert (facts["dated"], facts["recovered"], facts["watched"]) == (0, 2, 3)


def test_every_keyword_has_a_flag():
    flags = {flag.name for flag in _inputs._READING_FLAGS + _inputs._CASE_FLAGS}
    keywords = set(inspect.signature(hw.read_observations).parameters)
    assert keywords - flags == {"path", "cases", "how", "dates"} and "no_dates" in flags
