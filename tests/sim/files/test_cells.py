"""Every kind of table is split into cells, and has its blanks found, by the same reader."""

import pytest

from sim.base.errors import InputError
from sim.files.cells import SPACES, TableSource, find_separator, is_blank
from sim.files.table import read_table


@pytest.mark.parametrize("cell", ["", " ", "NaN", "#N/A", "<NA>", "null", "NoData", "-", "--:--", "***"])
def test_a_cell_with_no_value_is_blank(cell):
    assert is_blank(cell)


@pytest.mark.parametrize("cell", ["0", "-0.", "-9999", "N", "dry", "land"])
def test_a_figure_or_a_word_with_a_meaning_is_not_blank(cell):
    assert not is_blank(cell)


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", SPACES])
def test_the_separator_with_the_best_score_is_found(tmp_path, separator):
    path = tmp_path / "table.csv"
    path.write_text("a b c\n\n1 2 3".replace(" ", separator))
    found = find_separator(TableSource(path).head, lambda _, head: len(head[0][1]), or_spaces=True)
    assert found == (separator, [(1, ["a", "b", "c"]), (3, ["1", "2", "3"])])


def test_a_note_may_run_over_lines_but_its_quote_must_be_closed(tmp_path):
    path, columns = tmp_path / "table.csv", {"value": (), "note": ()}
    path.write_text('value,note\n1,"calm\nsea"\n2,')
    assert [(row.line, row.text("note")) for row in read_table(path, columns, ())] == [(2, "calm sea"), (4, "")]
    path.write_text('value,note\n1,"calm\n2')
    with pytest.raises(InputError, match="line 2: opens a quote"):
        read_table(path, columns, ())
