"""Which rows are the table, in which encoding, and what is said of the rest."""

import gzip

import pytest

from impact_ops import InputError

TABLE = "date,a,b\n2026-03-02,1,2\n2026-03-03,3,4\n"


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("Sales\n\n" + TABLE, "line 1 above the header ('Sales')"),
        (TABLE + "Total,4,6\n", "line 4 of totals ('Total')"),
        (TABLE + ",4,6\n", "line 4 of totals"),
        (TABLE.replace("b\n", "b\nTotal,4,6\n"), "line 2 of totals"),
        (TABLE.replace("2\n", "2\nWeek 10 Total,1,2\n"), "line 3 of totals"),
        (TABLE.replace("b\n", "b\n,EUR,pieces\n"), "line 2 of units"),
        (TABLE.replace("2\n", "2\ndate,a,b\n"), "line 3 with the header again"),
        (f"```csv\n{TABLE}```\n", "line 5 of remarks"),
        ("sep=:\n" + TABLE.replace(",", ":"), ""),
        (TABLE.replace(",", ", ").replace("\n", ",\n") + " \n\x1a", ""),
    ],
)
def test_what_is_skipped_is_named(read, content, note):
    frame, notes = read(content)
    assert frame.equals(read(TABLE)[0])
    assert note in notes


@pytest.mark.parametrize(
    ("content", "names", "rows"),
    [
        ("date,1,2\n2026-03-02,5,6\n", ["date", "1", "2"], 1),
        ("Sales\nt,1,2\n1,5,6\n2,7,8\n", ["t", "1", "2"], 2),
        (",y\n0,1.5\n1,2.5\n", ["column_1", "y"], 2),
        ("Report,Sales\nExported,2026-01-01\nwhen,y\n2026-03-02,5\n2026-03-03,6\n", ["when", "y"], 2),
        ("date,a,b\n2026-03-01,,\n2026-03-02,1,2\n2026-03-03,1,2\n", ["date", "a", "b"], 3),
        ("date,a,b\n,8,9\n2026-03-02,1,2\n2026-03-03,1,2\n,7,7\n", ["date", "a", "b"], 4),
        ("brand,sales\nShell,5\nEsso,6\nTotal,7\n", ["brand", "sales"], 3),
        ("brand,sales\nShell,5\nEsso,6\nTotal,11\n", ["brand", "sales"], 2),
        ("brand,sales\nAgip,\nShell,5\nEsso,6\nAral,\n", ["brand", "sales"], 4),
        ('id,treated\ntv,"a, b"\nradio,c\n', ["id", "treated"], 2),
        ('date,note\n2026-03-02,"two\nlines"\n', ["date", "note"], 1),
    ],
)
def test_data_are_not_taken_for_titles_or_totals(read, content, names, rows):
    frame, _ = read(content)
    assert (list(frame), len(frame)) == (names, rows)


def test_a_short_row_is_noted(read):
    assert "Fewer cells than the header has on line 4" in read(TABLE + "2026-03-04,5")[1]


def test_the_header_and_the_separator_can_be_named(read):
    frame, _ = read("title\n2024 2025\n1 2\n", header_row=2, separator="space")
    assert frame.to_dict("list") == {"2024": [1], "2025": [2]}


@pytest.mark.parametrize(
    ("content", "hints", "words"),
    [
        ("", {}, "no rows"),
        ("date,a\n", {}, "no rows"),
        ("2026-03-02,1\n2026-03-03,2\n2026-03-04,3\n", {}, "no header.*--header-row"),
        (TABLE, {"header_row": 9}, "line 9: this is empty"),
        ("date~a\n2026-03-02~1\n", {}, "one column.*--separator"),
        ("date,a, A\n2026-03-02,1,2\n", {}, "more than one column named 'a'"),
        (TABLE + "2026-03-04,1,234,5\n", {}, "line 4: '5' lies beyond the 3 columns"),
        (TABLE + '2026-03-04,"5,6\n2026-03-05,7,8\n', {}, r"line 4: a quote \(\"\) is not closed"),
        (TABLE + "\nday,c,d\n2026-03-04,1.5,2\n", {}, "line 5: 'day' in the column 'date' is not a date"),
        (gzip.compress(TABLE.encode(), mtime=0), {}, "Unpack it first"),
        ('[{"a": 1}]', {}, "is JSON"),
        (b"PK\x03\x04broken", {}, "cannot be read"),
        (b"PAR1broken", {}, "cannot be read"),
        (b"\xd0\xcf\x11\xe0broken", {}, "cannot be read"),
        (TABLE, {"encoding": "klingon"}, "not an encoding"),
        (TABLE, {"separator": "||"}, "cannot separate"),
        ("m,n\nZürich,1\n".encode() + "Malmö,2\n".encode("cp1252"), {}, "line 3: a letter is not in UTF-8"),
        (TABLE.encode("utf-16")[:-1], {}, "not utf-16 text"),
    ],
)
def test_a_file_that_cannot_be_read_gets_a_cause(read, content, hints, words):
    with pytest.raises(InputError, match=words):
        read(content, **hints)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Århus Tromsø Besançon Gießen", "cp1252"),
        ("Москва Казань Пермь Новосибирск Екатеринбург Самара Челябинск Уфа Воронеж", "cp1251"),
        ("Łódź Kraków Gdańsk", "cp1250"),
        ("Plzeň Budějovice", "cp1250"),
        ("İzmir Muğla Eskişehir", "cp1254"),
        ("Αθήνα Πάτρα", "cp1253"),
        ("東京 大阪 さっぽろ", "cp932"),
        ("北京 上海 广州", "gbk"),
        ("서울 부산", "cp949"),
        ("Zürich Malmö", "mac_roman"),
    ],
)
def test_a_code_page_is_read_rightly_or_asked_for(read, names, encoding):
    content = ("market,n\n" + "".join(f"{name},1\n" for name in names.split())).encode(encoding)
    assert list(read(content, encoding=encoding)[0]["market"]) == names.split()
    try:
        frame, notes = read(content)
    except InputError as error:
        assert encoding not in ("cp1252", "cp1251")
        assert "--encoding" in str(error)
    else:
        assert list(frame["market"]) == names.split()
        assert "--encoding" in notes
