import csv
import io

from impact_ops.cli.options import Format
from impact_ops.cli.printing import print_data, print_table


def test_csv_keeps_names_from_being_formulas_and_numbers_as_they_are(capsys):
    print_data([{"id": "=1+1", "effect": -2.5}, {"id": '@a,"b"', "effect": 3}], Format.CSV)
    rows = list(csv.reader(io.StringIO(capsys.readouterr().out)))
    assert rows == [["id", "effect"], ["'=1+1", "-2.5"], ['\'@a,"b"', "3"]]


def test_names_are_neither_markup_nor_terminal_commands(capsys):
    print_table(["[b]id"], [["[red]x[/blue] :smile:"], ["\x1b[2Jy"]])
    shown = capsys.readouterr().out
    assert "[b]id" in shown
    assert "[red]x[/blue] :smile:" in shown
    assert "\\x1b[2Jy" in shown
    assert "\x1b" not in shown


def test_no_color_turns_colour_off(capsys, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    print_table(["verdict"], [["lift"]])
    assert "\x1b[32m" in capsys.readouterr().out
    monkeypatch.setenv("NO_COLOR", "1")
    print_table(["verdict"], [["lift"]])
    assert "\x1b[32m" not in capsys.readouterr().out
