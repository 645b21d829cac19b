import pandas as pd
import pytest

from impact_ops import InputError
from tests.files.forms import read

DAYS = pd.date_range("2026-03-12", periods=4)
CLEAN = pd.DataFrame({"date": DAYS, "market": ["Reno", "New York"] * 2, "net sales": [1.5, None, 1234.25, 7]})
WRITERS = {
    "one space, with quotes": lambda frame: frame.to_csv(sep=" ", index=False),
    "names first": lambda frame: frame.iloc[:, [1, 0, 2]].to_csv(sep=" ", index=False, na_rep="NA"),
    "decimal commas": lambda frame: frame.to_csv(sep=" ", index=False, decimal=","),
    "R's write.table": lambda frame: frame.to_csv(sep=" ", index_label=False, quoting=2, na_rep="NA"),
    "aligned": lambda frame: frame.to_string(index=False, col_space=14),
    "below a title": lambda frame: f"Sales, 2026\r\n\r\n{frame.to_string(col_space=14)}\r\n\r\nSource: our tills\r\n",
}


def read_text(tmp_path, text):
    (tmp_path / "sales.txt").write_text(text, newline="")
    return read(tmp_path / "sales.txt")[0]


@pytest.mark.parametrize("writer", WRITERS)
def test_spaces_give_the_table_that_commas_give(tmp_path, writer):
    expected = read_text(tmp_path, CLEAN.to_csv(index=False))
    pd.testing.assert_frame_equal(read_text(tmp_path, WRITERS[writer](CLEAN))[list(CLEAN)], expected)


def test_a_time_of_day_stays_with_its_date(tmp_path):
    frame = read_text(tmp_path, "time sales\n2026-03-12 14:00 5\n2026-03-12 15:00 6\n")
    assert frame.to_numpy().tolist() == [[pd.Timestamp(f"2026-03-12 {hour}:00"), hour - 9] for hour in (14, 15)]


@pytest.mark.parametrize("header", ["day,sales", "Sales by day\nthe first day,sales"])
def test_spaces_within_the_cells_of_a_csv_file_separate_nothing(tmp_path, header):
    assert read_text(tmp_path, f"{header}\n1 Mar 2026,12\n2 Mar 2026,13\n")["sales"].tolist() == [12, 13]


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("date   a   b\n2026-03-12   1   2\n2026-03-13       3\n2026-03-14   4   5\n", 3),
        ("date a b\n2026-03-12 1 2\n2026-03-13 3 4\n2026-03-14 5\n", 4),
        ("date net sales\n2026-03-12 1\n2026-03-13 3\n", 2),
    ],
)
def test_a_row_whose_cells_could_belong_to_other_columns_is_refused(tmp_path, text, line):
    with pytest.raises(InputError, match=f"line {line}: the spaces do not divide"):
        read_text(tmp_path, text)
