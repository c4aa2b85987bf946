"""Signs, separators and punctuation in files that people type."""

import os

import pytest

import headwater as hw


@pytest.mark.parametrize(
    ("yes", "no"),
    [("PCR+", "PCR-"), ("+ve", "-ve"), ("Ag +", "Ag \u2212"), ("ct<30", "ct>30"), ("ill", "ill?")],
)
def test_status_values_differ_by_their_signs(file, yes, no):
    path = file(f"name,status\nAna,{yes}\nBo,{no}\nCy,{yes.upper()}\n")
    assert hw.read_infected(path, status_values=[yes]) == ["Ana", "Cy"]


def test_usual_answers_in_any_spelling(file):
    rows = "Ana,+ve\nBo,-ve\nCy,Positive.\nDi,non-case\nEd,Not infected\nFay,not_detected\n"
    assert hw.read_infected(file("name,status\n" + rows)) == ["Ana", "Cy"]


@pytest.mark.parametrize("doubt", ["positive?", "?positive", "(1)", "~yes"])
def test_a_doubtful_answer_is_not_a_yes(file, doubt):
    with pytest.raises(hw.InputError, match="line 3: cannot tell whether"):
        hw.read_infected(file(f"name,status\nAna,positive\nBo,{doubt}\n"))


def test_an_answer_in_brackets_still_filters(file):
    path = file("Ana (positive)\nBo (negative)\n")
    assert hw.read_infected(path, [("Ana", "Bo")]) == ["Ana"]


@pytest.mark.parametrize(("yes", "no"), [("PCR+", "PCR-"), ("yes*", "no*"), ("+ve", "-ve")])
def test_signs_under_any_heading_may_be_a_status(file, yes, no):
    with pytest.raises(hw.InputError, match="'swab' may say who is infected"):
        hw.read_infected(file(f"name,swab\nAna,{yes}\nBo,{no}\n"))


@pytest.mark.parametrize("never", ["-1", "inf", "", "NA"])
def test_a_row_with_no_time_of_infection_gets_a_note(file, caplog, never):
    assert hw.read_infected(file(f"node,time\na,0\nb,{never}\nc,2\n")) == ["a", "b", "c"]
    assert f"even 1 with '{never}' in column 'time'" in caplog.text


def test_csv_is_not_written_under_the_name_of_a_workbook(file, cli, tmp_path):
    outputs = ("--out", tmp_path / "edited.csv", "--out-infected", tmp_path / "cases.xlsx")
    outcome = cli("hide", file("from,to\nAna,Bo\n"), "--source", "Ana", *outputs)
    assert outcome.code == 2
    assert "End the name in .csv or .tsv" in outcome.err
    assert [path.name for path in tmp_path.iterdir()] == ["input.csv"]


def test_a_name_marked_both_ways_gets_a_note(file, caplog):
    assert hw.read_infected(file("name,status\nAna,pos\nBo,neg\nAna,neg\n")) == ["Ana"]
    assert "'Ana': marked both yes and no" in caplog.text


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ('from,to\n"1,234",5\n1234,6\n', "'1,234' and '1234' are read as different nodes"),
        ("from;to\n1.234;5\n1234;6\n", "'1.234' and '1234' are read as different nodes"),
        ("1,234\t5\n1,235\t6\n5\t6\n", "thousands separators are read as part of the name"),
        ('from,to\nAna,"Bo, Cy"\nBo,Cy\n', "as several names, split at each comma"),
        ('from,to\n"Bo, Cy","Cy, Bo"\nBo,Cy\n', "other names and punctuation make up 'Bo, Cy'"),
        ("1 2;\n2 3;\n", "other names and punctuation make up '2;'"),
        ("from,to,met\nAna,Bo,yes\nBo,Cy,no\n", "whether column 'met' says yes or no"),
    ],
)
def test_a_likely_slip_gets_a_note(file, caplog, text, note):
    hw.read_network(file(text))
    assert note in caplog.text


def test_surnames_before_a_comma_get_no_note(file, caplog):
    hw.read_network(file("from;to\nLi, A;Li, B\nLi, B;Li\n"))
    assert not caplog.text


@pytest.mark.parametrize("link", ["--", "->", "pp"])
def test_a_link_word_between_numbers_is_no_node(file, link):
    path = file(f"1 {link} 2\n2 {link} 3\n3 {link} 4\n")
    with pytest.raises(hw.InputError, match="--columns 1,3"):
        hw.read_network(path)
    assert hw.read_network(path, columns="1,3").edges == [("1", "2"), ("2", "3"), ("3", "4")]


def test_a_typed_list_has_no_status_column(file, cli):
    outcome = cli("info", file("from,to\nAna,Bo\n"), "Ana,Bo", "--status-column", "ill")
    assert outcome.code == 2
    assert "has no columns" in outcome.err


def test_a_read_only_folder_is_refused_before_any_work(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # permissions do not bind root
    outcome = cli("locate", "unread.csv", "--report", tmp_path / "page.html")
    assert outcome.code == 2
    assert "is read-only" in outcome.err
