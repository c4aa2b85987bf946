from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from babel.dates import format_date
from hypothesis import given
from hypothesis import strategies as st

from headwater.io.dates._column import far_dates, read_dates

DAY = date(2024, 3, 14)


@pytest.mark.parametrize(
    "cell",
    [
        *[
            "2024-03-14",
            "2024/3/14",
            "2024.03.14",
            "14/03/2024",
            "3/14/2024",
            "14.3.24",
            "14-03-24",
            "20240314",
        ],
        *[
            "14032024",
            "45365",
            "45365.0",
            "14Mar2024",
            "14-MAR-24",
            "14mar2024:00:00:00",
            "2024-W11-4",
        ],
        *["14 March 2024", "March 14th, 2024", "Thursday, the 14th of March 2024", "2024-Mar-14"],
        *[
            "14. März 2024",
            "14. Mrz 24",
            "14 de marzo de 2024",
            "jeu. 14 mars 2024",
            "14 Mart 2024",
        ],
        *["14 марта 2024 \u0433.", "2024年3月14日", "2024년 3월 14일", "١٤/٠٣/٢٠٢٤", "14/03/2567"],
        *["14/ 03 /24", "~14/03/2024", "approx. 14 Mar 2024", "14/03/2024?", "14. 3. 2024"],
        *["2024-03-14 00:00:00", "2024-03-14T00:00:00.000Z", "3/14/2024 12:00:00 AM", "1710374400"],
    ],
)
def test_spellings_of_a_day(cell):
    dates = read_dates([cell])
    assert (dates.times, dates.ranges) == ([DAY], [])


@pytest.mark.parametrize(
    "cell",
    [
        *["13.03.2024 - 15.03.2024", "13.-15.03.2024", "13-15/03/2024", "2024-03-13/2024-03-15"],
        *["13-15 Mar 2024", "Mar 13\u201315, 2024", "2024-03-13 to 2024-03-16", "2024-W11"],
        *[
            "13/03 - 15/03/2024",
            "13 au 15 mars 2024",
            "2024-03-13 to 15",
            "13-03-2024 - 15-03-2024",
        ],
    ],
)
def test_a_range_is_its_middle(cell):
    dates = read_dates([cell])
    assert (dates.times, dates.ranges) == ([DAY], [cell])


@pytest.mark.parametrize(
    ("cell", "hours"),
    [
        ("14/03/2024 15:30", None),
        ("3/14/2024 3:30 p.m.", None),
        ("14/03/2024 15h30", None),
        ("45365.6458333333", None),
        ("20240314153000", None),
        ("3:30 PM · Mar 14, 2024", None),
        ("Thu Mar 14 15:30:00 +0000 2024", 0),
        ("Thu, 14 Mar 2024 15:30:00 -0500", -5),
        ("Thu Mar 14 2024 15:30:00 GMT+0100 (Central European Standard Time)", 1),
        ("2024-03-14 15:30:00 UTC", 0),
        ("2024-03-14 15:30:00 EDT", -4),
        ("2024-03-14 15:30:00 +05:30", 5.5),
        ("14.03.2024 15:30:00 UTC-03:00", -3),
        ("1710430200000", 0),
    ],
)
def test_times_of_day(cell, hours):
    zone = None if hours is None else timezone(timedelta(hours=hours))
    assert read_dates([cell]).times == [datetime(2024, 3, 14, 15, 30, tzinfo=zone)]


@pytest.mark.parametrize(
    "locale",
    [
        "fr",
        "es",
        "pt",
        "de",
        "it",
        "nl",
        "pl",
        "cs",
        "hr",
        "ru",
        "uk",
        "el",
        "tr",
        "fi",
        "hu",
        "id",
        "sw",
        "ar",
        "hi",
        "th",
        "vi",
        "ja",
    ],
)
def test_month_names(locale):
    days = [date(2024, month, 14 + month) for month in range(1, 13)]
    for pattern in ("d MMMM y", "d MMM y"):
        assert read_dates([format_date(day, pattern, locale) for day in days]).times == days


@pytest.mark.parametrize(
    "cell",
    [
        *["31/02/2024", "March 2024", "2024-03", "before 3 Mar 2024", "<14/03/2024", "0", "7"],
        *["14/03/202", "00/00/0000", "99/99/9999", "soon", "1 Jan 2024 - 1 Jun 2024", "Mar-24"],
        *["2024-03-14 25:00", "9" * 400, "2024-13-03", "3/15/2024"],
    ],
)
def test_what_is_no_date_is_reported(cell):
    dates = read_dates([*(f"{day}/03/2024" for day in range(13, 19)), "01/03/2024", cell, ""])
    assert dates.unread == [cell] and dates.times[-3:] == [date(2024, 3, 1), None, None]


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["03/04/2024", "26/03/2024"], date(2024, 4, 3)),
        (["03/04/2024", "03/26/2024"], date(2024, 3, 4)),
        (["03.04.2024", "05.04.2024"], date(2024, 4, 3)),
        (["24/03/05", "24/03/09"], date(2024, 3, 5)),
        (["05/03/24", "19/03/24"], date(2024, 3, 5)),
        (["03/03/2024", "04/04/2024"], date(2024, 3, 3)),
        (["30 Dec", "2024-01-03"], date(2023, 12, 30)),
        (["3", "12", "999"], 3),
        (["45000", "30", "86000", "7,5"], 45000),
    ],
)
def test_the_column_decides(cells, first):
    dates = read_dates(cells)
    assert (dates.times[0], dates.ambiguous) == (first, None)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (["02/03/2024", "04/03/2024"], "ambiguous"),
        (["02/03/24", "04/03/24", "2024-03-05"], "ambiguous"),
        (["02/03/2024", "14/03/2024", "03/15/2024"], "the month first"),
        (["2024-11-03 00:00:00", "2024-12-03 00:00:00", "13/03/2024", "15/03/2024"], "swapped"),
    ],
)
def test_an_order_is_never_guessed(cells, words):
    dates = read_dates(cells)
    assert words in dates.ambiguous and "--date-order" in dates.ambiguous
    assert dates.times[0] is None
    settled = read_dates(cells, "dmy")
    assert settled.ambiguous is None and settled.times[0] is not None


def test_dates_without_a_year_cross_new_year():
    first, second, _ = read_dates(["30 Dec", "2 Jan", "5 Jan"]).times
    assert second - first == timedelta(3)


def test_times_without_a_zone_take_that_of_the_others():
    assert read_dates(["2024-03-14 09:00", "2024-03-14T10:00Z"]).times[0].tzinfo == UTC


@pytest.mark.parametrize(
    ("days", "far"),
    [
        ([0, 3, 5, 9, -365], [-365]),
        ([0, 3, 5, 9, 11, 12, -36500, 365], [-36500, 365]),
        ([0, 200, 500, 620, 1400], []),
        ([0, 2, 4, 6, 400, 402, 405], []),
        ([-60, 0, 1, 2, 3], []),
        ([0, 400], []),
    ],
)
def test_far_dates(days, far):
    assert far_dates(DAY + timedelta(x) for x in days) == {DAY + timedelta(x) for x in far}


@given(
    st.lists(st.integers(0, 300), min_size=1, max_size=8),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d-%m-%y", "%m/%d/%y", "%d %b %y", "%b %d, %Y"]),
)
def test_a_column_is_read_rightly_or_called_ambiguous(offsets, pattern):
    days = [DAY + timedelta(x) for x in offsets]
    dates = read_dates([day.strftime(pattern) for day in days])
    assert dates.ambiguous or dates.times == days


@given(st.lists(st.text("0123456789/-.: +TWZ²maypr", max_size=22), max_size=4))
def test_any_text_is_a_time_or_is_reported(cells):
    dates = read_dates(cells)
    for cell, time in zip(cells, dates.times, strict=True):
        assert time is not None or not cell or cell in dates.unread or dates.ambiguous
