# ruff: noqa: RUF001, SIM905
"""Invented line lists, each read alone and with no options."""

import pytest

import headwater as hw
from tests.io.cases.helpers import read, spoken, upload, words
from tests.io.helpers import edges, ties, workbook

ABC = "A1@03-01 A2@03-16<A1 A3@03-20<A2"
NUMBERED = "1@03-01 2@03-16<1 3@03-20<2"
NAMED = "Ana@03-01 Bo@03-16<Ana Cy@03-20<Bo"


def table(header, ids=("A1", "A2", "A3"), named=None, nobody="", end=""):
    """Three cases in a chain, under `header`, as id, onset and infector."""
    days = ("2024-03-01", "2024-03-16", "2024-03-20")
    rows = zip(ids, days, named or (nobody, *ids[:2]), strict=True)
    return " / ".join([header, *map(",".join, rows)]) + end


HEADERS = [
    "ID,Date of symptom onset,Infected by (case ID)",
    "CASE_NO,ONSET_DT,SOURCE_CASE_NO",
    "caseId,dateOfOnset,sourceCaseId",
    "Case #,Symptom start,Linked to",
    "EPID number,Date rash onset,Epi-link",
    "Patient,Date reported,Probable source of infection",
    "id,dt_onset,infector_num",
    "Fall-Nr.,Symptombeginn,Ansteckungsquelle",
    "Aktenzeichen,Meldedatum,Indexfall",
    "N° du cas,Date de début des symptômes,Contaminé par",
    "ID de caso,Fecha de inicio de síntomas,Caso índice",
    "Número do caso,Data de início dos sintomas,Infectado por",
    "Codice paziente,Data inizio sintomi,Contagiato da",
    "Casusnummer,Eerste ziektedag,Bron",
    "Nr przypadku,Data zachorowania,Źródło zakażenia",
    "Vaka No,Belirti başlangıç tarihi,Kaynak vaka",
    "Nomor kasus,Tanggal gejala,Tertular dari",
    "Mã bệnh nhân,Ngày khởi phát,Nguồn lây",
    "Номер случая,Дата начала заболевания,Источник заражения",
    "病例编号,发病日期,传染源",
    "症例番号,発症日,感染源",
    "환자번호,증상발현일,선행확진자",
    "رقم الحالة,تاريخ ظهور الأعراض,مصدر العدوى",
    "account,created_at,retweeted_from",
    "patient_id,confirmed_date,infected_by",
    "Case,Onset,Contact of",
    "NU_NOTIFIC,DT_SIN_PRI,CASO_FONTE",
]


@pytest.mark.parametrize("header", HEADERS)
@pytest.mark.parametrize("ids", [("A1", "A2", "A3"), ("1", "2", "3"), ("Ana", "Bo", "Cy")])
def test_titles(header, ids):
    expected = {"A1": ABC, "1": NUMBERED, "Ana": NAMED}[ids[0]]
    assert spoken(read(table(header, ids))) == words(expected)


@pytest.mark.parametrize(
    "nobody",
    "NA|N/A|n.a.|NaN|NULL|None|#N/A|?|??|-|--|.|0|-1|999|Unknown|UNK|unknown source|not known|"
    "Imported|Imported from Italy|Community transmission|Travel|index case|Under investigation|"
    "unbekannt|k.A.|inconnu|Importé|desconocido|Sin dato|ignorado|sconosciuto|onbekend|nieznane|"
    "bilinmiyor|неизвестно|不明|境外输入|해외유입".split("|"),
)
@pytest.mark.parametrize("ids", [("1", "2", "3"), ("Ana", "Bo", "Cy")])
def test_a_placeholder_is_no_infector(nobody, ids):
    seen = read(table("id,onset,infector", ids, nobody=nobody))
    assert spoken(seen) == words(NUMBERED if ids[0] == "1" else NAMED)


H = "id,onset,infector"
FILES = {
    # Layout
    "title and footer": (
        "Measles line list,, / Updated 2 April 2024,, / ,, / "
        + table(H, end=" / ,, / Total,3, / Source: district office,,"),
        ABC,
    ),
    "title with no commas": ("Outbreak in ward 3 / " + table(H), ABC),
    "title of two cells": ("District:,Hill, / Officer:,Ana, / " + table(H), ABC),
    "labels under the names": (table(f"{H} / Case number,Date of onset,Who infected them"), ABC),
    "hints under the names": (table(f"{H} / (unique),(dd/mm/yyyy),(id or blank)"), ABC),
    "tags alone are familiar": (table("Namba,Lini,Nani / #id,#date+onset,#id+infector"), ABC),
    "repeated header": (table(H).replace("A3,", f"{H} / A3,"), ABC),
    "section rows": (table(f"{H} / Week one,,").replace("A3,", "Week three,, / A3,"), ABC),
    "a column called #": (
        "#,case,onset,infector / 1,A1,2024-03-01, / 2,A2,2024-03-16,A1 / 3,A3,2024-03-20,A2",
        ABC,
    ),
    "ids with #": (table(H, ("#1", "#2", "#3")), "#1@03-01 #2@03-16<#1 #3@03-20<#2"),
    "empty first column": (" / ".join("," + x for x in table(H).split(" / ")), ABC),
    "short rows": ("id,onset,infector / A1,2024-03-01 / A2,2024-03-16,A1 / A3,2024-03-20,A2", ABC),
    "R's write.table": (
        '"id" "onset" "infector" / "1" "A1" 2024-03-01 NA / "2" "A2" 2024-03-16 "A1" / '
        '"3" "A3" 2024-03-20 "A2"',
        ABC,
    ),
    "markdown": (
        "| id | onset | infector | / |---|---|---| / | A1 | 2024-03-01 | | / "
        "| A2 | 2024-03-16 | A1 | / | A3 | 2024-03-20 | A2 |",
        ABC,
    ),
    "infector first": (
        "infector,infectee,onset / ,A1,2024-03-01 / A1,A2,2024-03-16 / A2,A3,2024-03-20",
        ABC,
    ),
    "two columns": ("case,infector / Ana,Unknown / Bo,Ana / Cy,Unknown", "Ana Bo<Ana Cy"),
    "one row": ("id,onset,infector / A1,2024-03-01,", "A1@03-01"),
    "no links": ("id,age,onset / A1,3,2024-03-01 / A2,40,2024-03-16", "A1@03-01 A2@03-16"),
    "an unknown language": (
        "Inombolo,Usuku,Ngubani / A1,2024-03-01, / A2,2024-03-16,A1 / A3,2024-03-20,A2 / "
        "A4,2024-03-22,A2",
        ABC + " A4@03-22<A2",
    ),
    "the second sheet": (
        workbook(
            Notes=[["How to fill in"], ["One row a case"]],
            Codes=[["code", "meaning"], [1, "yes"]],
            Data=[line.split(",") for line in table(H).split(" / ")],
        ),
        ABC,
    ),
    "titles merged over two rows": (
        "Case ID,Date of,,Infector / ,onset,report, / A1,2024-03-01,2024-03-20, / "
        "A2,2024-03-04,2024-03-06,A1",
        "A1@03-01 A2@03-04<A1",
    ),
    "JSON records": (
        '[{"id": "A1", "onset": "2024-03-01"}, {"id": "A2", "infector": ["A1"], "onset": null}]',
        "A1@03-01 A2<A1",
    ),
    "a JSON record on each line": (
        '{"user": {"name": "ana"}, "created_at": "2024-03-01"} / {"user": {"name": "bo"}, '
        '"created_at": "2024-03-16", "retweeted": {"user": {"name": "Ana"}}}',
        "Ana@03-01 bo@03-16<Ana",
    ),
    "a form's own bookkeeping": (
        "start,case/id,clinic/onset,risk/source_id,entered_by,duplicate_of,_index / "
        "2024-04-01,A1,2024-03-01,,A2,,1 / 2024-04-01,A2,2024-03-16,A1,A2,A1,2",
        "A1@03-01 A2@03-16<A1",
    ),
    "journeys are no edges": (
        "id,onset,travel_from,travel_to,source / A1,2024-03-01,Rome,Oslo, / A2,2024-03-16,,,A1",
        "A1@03-01 A2@03-16<A1",
    ),
    # Ids
    "pandas made floats": (table(H, "123", ("", "1.0", "2.0")), NUMBERED),
    "zeros lost in one column": (
        table(H, ("001", "002", "003"), ("", "1", "2")),
        "001@03-01 002@03-16<001 003@03-20<002",
    ),
    "case and spaces": (table(H, named=("", "a1", "A 2")), ABC),
    "a word before the number": (table(H, "123", ("", "Case 1", "case #2")), NUMBERED),
    "accents": (
        table(H, ("José", "Zoë", "Cy"), ("", "JOSE", "zoe")),
        "José@03-01 Zoë@03-16<José Cy@03-20<Zoë",
    ),
    "a code for an event": (table(H, "123", ("E1", "P1", "P2")), NUMBERED),
    "remarks and links": (
        table(H, named=("see https://example.org/1", "A1", "A2"), end=" / A4,,wife of a trader"),
        ABC + " A4",
    ),
    "a person called Nan": (
        table(H, ("Nan", "Na", "Cy"), nobody="NA"),
        "Nan@03-01 Na@03-16<Nan Cy@03-20<Na",
    ),
    "names with commas": (
        table(H, ('"Li, A"', '"Wu, B"', '"Ng, C"')),
        "Li,_A@03-01 Wu,_B@03-16<Li,_A Ng,_C@03-20<Wu,_B",
    ),
    "ids with slashes": (
        table(H, ("KE/24/1", "KE/24/2", "KE/24/3"), ("", "KE/24/1", "KE/24/1; KE/24/2")),
        "KE/24/1@03-01 KE/24/2@03-16<KE/24/1 KE/24/3@03-20<KE/24/1<KE/24/2",
    ),
    "doubt and detail": (table(H, named=("", "A1?", "A2 (husband)")), ABC),
    "its own infector": (table(H, nobody="A1"), ABC),
    "an infector with no row": (table(H, nobody="A9"), "A9 A1@03-01<A9 A2@03-16<A1 A3@03-20<A2"),
    "row numbers beside numbered cases": (
        "No.,Case ID,Onset,Infector / 1,3,2024-03-20,2 / 2,1,2024-03-01, / 3,2,2024-03-16,1",
        NUMBERED,
    ),
    "row numbers of pandas": (
        ",id,onset,infector / 0,1,2024-03-01, / 1,2,2024-03-16,1 / 2,3,2024-03-20,2",
        NUMBERED,
    ),
    "by id or by name": (
        "case_id,name,onset,infector / A1,Ana,2024-03-01, / A2,Bo,2024-03-16,A1 / "
        "A3,Cy,2024-03-20,Bo",
        ABC,
    ),
    "namesakes": (
        "case_id,name,onset,infector / A1,Ana,2024-03-01, / A2,Bo,2024-03-16,Ana / "
        "A3,Bo,2024-03-20,Ana / A4,Cy,2024-03-21,Bo",
        "A1@03-01 A2@03-16<A1 A3@03-20<A1 A4@03-21",
    ),
    "first and last names": (
        "First name,Last name,Onset,Infected by / Ana,Li,2024-03-01, / Bo,Li,2024-03-16,Ana Li / "
        "Ana,Wu,2024-03-20,Bo Li",
        "Ana_Li@03-01 Bo_Li@03-16<Ana_Li Ana_Wu@03-20<Bo_Li",
    ),
    "the infector's own facts": (
        "id,onset,infector_id,infector_age,infector_onset,infector_known / 1,2024-03-01,,,,no / "
        "2,2024-03-16,1,3,2024-03-01,yes / 3,2024-03-20,2,1,2024-03-16,yes",
        NUMBERED,
    ),
    "a setting called source": (
        "id,onset,source,infected_by / 1,2024-03-01,3, / 2,2024-03-16,3,1 / 3,2024-03-20,1,2",
        NUMBERED,
    ),
    "a coded source": (
        "id,onset,source / 1,2024-03-01,2 / 2,2024-03-16,1 / 3,2024-03-20,2 / 4,2024-03-21,1",
        "1@03-01 2@03-16 3@03-20 4@03-21",
    ),
    "a code with no cycle": (
        "id,onset,exposure / 1,2024-03-21,1 / 2,2024-03-16,1 / 3,2024-03-10,2 / 4,2024-03-01,2",
        "1@03-21 2@03-16 3@03-10 4@03-01",
    ),
    "codes beside ids with a prefix": (
        "id,onset,source,contacts / P1,2024-03-01,2,3 / P2,2024-03-16,1,1 / P3,2024-03-20,2,0",
        "P1@03-01 P2@03-16 P3@03-20",
    ),
    "a count of contacts": (
        "id,onset,infector,contacts / 1,2024-03-01,,3 / 2,2024-03-16,1,0 / 3,2024-03-20,2,1",
        NUMBERED,
    ),
    "a number to call": (
        "id,onset,infector,contact / 1,2024-03-01,,0712345678 / 2,2024-03-16,1,0722000111 / "
        "3,2024-03-20,2,",
        NUMBERED,
    ),
    "ids of each outbreak": (
        "outbreak_id,household_id,id,onset,infector / 1,1,1,2024-03-01, / 1,1,2,2024-03-16,1 / "
        "1,2,3,2024-03-20,2",
        NUMBERED,
    ),
    "places, relatives and countries": (
        "name,source / Ana,Italy / Bo,Harbour Gym / Cy,Mother / Di,Ana / Ed,Jordan",
        "Ana Bo Cy Di<Ana Ed<Jordan Jordan",
    ),
    "part of a name": (
        'name,infector / Ana Li, / Bo Li,Ana / Cy Wu,"Li, Bo" / Di Ng,Li',
        "Ana_Li Bo_Li<Ana_Li Cy_Wu<Bo_Li Di_Ng",
    ),
    "answers are no names": (
        "name,infector,emergency contact / Ana,Refused,Zoe / Bo,Ana, / Cy,Same,Bo / Di,Yes,",
        "Ana Bo<Ana Cy Di",
    ),
    "a flag for the first case": (
        "id,onset,source_case / 1,2024-03-21,0 / 2,2024-03-15,1 / 3,2024-03-16,0",
        "1@03-21 2@03-15 3@03-16",
    ),
    "a ward is no case": ("id,infector / 1,Ward 2 / 2,Ward 2 / 3,Ward 1", "1 2 3"),
    "every zero of a code counts": (
        "id,infector / 0a1b2c, / 77fe10,a01b2c / 9359e2,77fe10",
        "0a1b2c a01b2c 77fe10<a01b2c 9359e2<77fe10",
    ),
    # Several names
    **{
        f"several as {cell}": (
            table(H, named=("", "A1", f'"{cell}"')),
            ABC.replace("<A2", "<A1<A2"),
        )
        for cell in ("A1;A2", "A1, A2", "A1/A2", "A1 or A2", "A1 und A2", "A1 A2", "['A1', 'A2']")
    },
    "several numbers": (table(H, "123", ("", "1", '"1,2"')), NUMBERED.replace("<2", "<1<2")),
    "one prefix for several": (
        table(H, ("P1", "P2", "P3"), ("", "P1", '"P1, 2"')),
        "P1@03-01 P2@03-16<P1 P3@03-20<P1<P2",
    ),
    "numbered infectors": (
        "id,infector_1,infector_2 / A1,, / A2,A1, / A3,A1,A2",
        "A1 A2<A1 A3<A1<A2",
    ),
    "numbered contacts": (
        "id,onset,contact1,contact2 / A1,2024-03-01,A2,A8 / A2,2024-03-16,A1, / A3,,A2,A9",
        "A1@03-01 A2@03-16 A3 (A8) (A9) A1~A2 A1~A8 A2~A3 A3~A9",
    ),
    "infectors and contacts": (
        "name,infector,contacts / Ana,,Bo; Di / Bo,Ana,none / Cy,Bo,Ana",
        "Ana Bo<Ana Cy<Bo (Di) Ana~Di Ana~Cy",
    ),
    "whom they infected": (
        "id,onset,transmitted_to / A1,2024-03-01,A2 / A2,2024-03-16,A3 / A3,2024-03-20,",
        "A1@03-01 A2@03-16 A3@03-20 A1~A2 A2~A3",
    ),
    "a row for each contact": (
        "case,onset,contact / Ana,2024-03-01,Bo / Ana,2024-03-01,Di / Bo,2024-03-16,Ed",
        "Ana@03-01 Bo@03-16 (Di) (Ed) Ana~Bo Ana~Di Bo~Ed",
    ),
    "REDCap": (
        "record_id,redcap_event_name,onset_date,source_case / A1,intake,2024-03-01, / "
        "A2,intake,2024-03-16, / A2,interview,,A1 / A3,interview,,A2 / A3,intake,2024-03-20,",
        ABC,
    ),
    # Shares
    "handles": (
        "user,posted,shared_from / @Ana,2024-03-01, / bo,2024-03-16,ana / Cy,2024-03-20,@bo",
        "ana@03-01 bo@03-16<ana Cy@03-20<bo",
    ),
    "an account that shares twice": (
        "tweet_id,screen_name,created_at,retweeted_user / 901,ana,2024-03-01, / "
        "902,bo,2024-03-16,ana / 903,cy,2024-03-20,bo / 904,ana,2024-03-21,cy",
        "ana@03-01 bo@03-16<ana cy@03-20<bo ana~cy",
    ),
    "accounts before posts": (
        "id,username,user_created_at,created_at,in_reply_to_status_id,in_reply_to_screen_name / "
        "901,ana,2019-01-01,2024-03-01,, / 902,bo,2011-01-01,2024-03-16,901,ana / "
        "903,cy,2015-01-01,2024-03-20,902,bo",
        "ana@03-01 bo@03-16<ana cy@03-20<bo",
    ),
    "retweets and quotes": (
        "author,timestamp,retweet_of,quoted_user,retweet_count / ana,2024-03-01,,,2 / "
        "bo,2024-03-16,ana,,0 / cy,2024-03-20,,bo,1",
        "ana@03-01 bo@03-16<ana cy@03-20<bo",
    ),
    "an original with no row": (
        "user,time,retweeted / bo_1,2024-03-16,@News24 / cy,2024-03-20,@News24",
        "@News24 bo_1@03-16<@News24 cy@03-20<@News24",
    ),
    "an account called Travel": (
        "user,time,retweeted / @bo,2024-03-16,@Travel / @cy,2024-03-20,@bo",
        "@Travel @bo@03-16<@Travel @cy@03-20<@bo",
    ),
    "every mark of a handle counts": (
        "user,time,retweeted / lena_k,2024-03-16, / user2,2024-03-20,lenak",
        "lena_k@03-16 lenak user2@03-20<lenak",
    ),
    "channels with spaces": (
        "channel,date,forwarded_from / News One,2024-03-01,Market Watch / Two,2024-03-16,News One",
        "Market_Watch News_One@03-01<Market_Watch Two@03-16<News_One",
    ),
    # Dates
    "days since onset run backwards": (
        "id,days_since_onset,infector / A1,20, / A2,5,A1",
        "A1 A2<A1",
    ),
    "a typed date among sure ones": (
        table(H, end=" / A4,10/3/24,A3 / A5,2024-03-30,A3"),
        ABC + " A4@03-10<A3 A5@03-30<A3",
    ),
    "a database's zero": (
        "id,onset,infector / A1,2024-03-01, / A2,1900-01-01,A1 / A3,1900-01-01,A1",
        "A1@03-01 A2<A1 A3<A1",
    ),
    "onset before the others": (
        "id,dob,date_report,date_test,date_onset,infector / "
        "A1,1990-01-01,2024-04-01,2024-03-30,2024-03-01, / "
        "A2,1950-01-01,2024-03-21,2024-03-20,2024-03-16,A1 / A3,,2024-03-22,,2024-03-20,A2",
        ABC,
    ),
    "births are no onsets": (
        "id,Geburtsdatum,infector / A1,01.02.1990, / A2,16.03.1950,A1",
        "A1 A2<A1",
    ),
    "a postcode is no date": ("id,plz,infector / A1,45127, / A2,45130,A1", "A1 A2<A1"),
    "days": ("id,onset_day,infector / A1,0, / A2,4.5,A1 / A3,999,A2", "A1@0 A2@4.5<A1 A3<A2"),
    "a delay is no onset": ("id,days_onset_hosp,infector / A1,5, / A2,1,A1", "A1 A2<A1"),
    "day, month and year apart": (
        "id,onset_day,onset_month,onset_year,infector / A1,28,2,2024, / A2,3,3,2024,A1",
        "A1@02-28 A2@03-03<A1",
    ),
    "another column gives the order": (
        "id,onset,reported,infector / A1,01/03/2024,14/03/2024, / A2,02/04/2024,15/04/2024,A1",
        "A1@03-01 A2@04-02<A1",
    ),
    "mostly without symptoms": (
        "id,onset,infector / A1,2024-03-01, / A2,asymptomatic,A1 / A3,no symptoms,A1",
        "A1@03-01 A2<A1 A3<A1",
    ),
    "French months": (
        "cas;début;source / A1;1er mars 2024; / A2;16 mars 2024;A1 / A3;20 mars 2024;A2",
        ABC,
    ),
    # Who is a case
    "symptoms are no status": (
        "id,infector,fever,hiv_status,vaccination status,state / A1,,no,negative,no,NY / "
        "A2,A1,yes,positive,yes,OH",
        "A1 A2<A1",
    ),
    "classification": (
        "id,infector,lab result,classification / A1,,negative,Probable / A2,A1,positive,Confirmed "
        "/ A3,A2,,Suspected / A4,A2,negative,Not a case",
        "A1 A2<A1 A3<A2 (A4) A2~A4",
    ),
    "discarded in Spanish": (
        "caso,fuente,Clasificación final / A1,,Confirmado / A2,A1,Descartado / A3,A1,Probable",
        "A1 (A2) A3<A1 A1~A2",
    ),
    "an infector who is no case": (
        "id,infector,status / A1,,negative / A2,A1,positive",
        "(A1) A2 A1~A2",
    ),
    "cases and contacts in one sheet": (
        "id,type,source_case,onset / A1,case,,2024-03-01 / A2,case,A1,2024-03-16 / A3,contact,A1,",
        "A1@03-01 A2@03-16<A1 (A3) A1~A3",
    ),
    "a coded status": ("id,infector,status / A1,,0 / A2,A1,1 / A3,A1,2", "A1 A2<A1 A3<A1"),
    "who fell ill": ("id,source,ill / A1,,yes / A2,A1,yes / A3,A1,no", "A1 A2<A1 (A3) A1~A3"),
}


@pytest.mark.parametrize("name", FILES)
def test_reading(name):
    content, expected = FILES[name]
    assert spoken(read(content)) == words(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("source,target / NA,b / b,007", "NA-b b-007"),
        ("source,target,date / a,b,2024-03-01 / b,Unknown,2024-03-02", "a-b b-Unknown"),
        ("id,source,target / 1,2,3 / 2,3,4", "2-3 3-4"),
        ("case,contact,date / a,b,2024-03-01 / a,None,2024-03-02", "a-b a-None"),
        ("person,contact,date / b,Home,2024-03-25 / NA,b,2024-03-24 / c,NA,", "b-Home NA-b c-NA"),
        ('person,contact,note / b,"Li, A",x / NA,b, / c,NA,', "b-Li,_A NA-b c-NA"),
        ("child,parent / a,root / b,a", "a-root a-b"),
        ("name,contact,age / a,b,3 / b,c,4", "a-b b-c"),
        ("infector,infectee / Ship,1 / 1,2 / 1,3", "Ship-1 1-2 1-3"),
        ("infector,infectee / 0,1 / 1,2", "0-1 1-2"),
        ("user,follows,reported / b,a,2024-03-01 / c,b,2024-03-02 / d,c,", "a-b b-c c-d"),
        ("case,contact,reported / b,a,2024-03-01 / c,b,2024-03-02", "a-b b-c"),
        ("infector,infectee / index,a / a,b", "index-a a-b"),
        ("from_user,to_user,created_at / a,b,2024-03-01 / b,c,2024-03-02", "a-b b-c"),
    ],
)
def test_an_edge_list_stays_one(text, expected):
    seen = read(text)
    assert edges(seen.network) == edges(hw.read_network(upload(text))) == ties(expected)
    assert len(seen.infected) == len(seen.network) and not seen.onsets


def test_read_network_gives_the_links_whatever_the_dates():
    text = "id,onset,infector / A1,01/03/2024,Unknown / A2,02/04/2024,A1 / A3,,NA"
    network = hw.read_network(upload(text))
    assert (network.nodes, edges(network)) == (("A1", "A2", "A3"), ties("A1-A2"))


@pytest.mark.parametrize("separator", [";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_saved_another_way(separator, encoding):
    text = "Überblick / " + table("FALL,ERKRANKT AM,INFIZIERT VON", nobody="ungeklärt")
    data = text.replace(",", separator).replace(" / ", "\r\n\r\n").encode(encoding)
    assert spoken(read(data)) == words(ABC)
