import re

import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from helpers import norm
from vigente import VigenteError
from vigente.base.problems import Source
from vigente.editing import format_source, formatting
from vigente.loading.files import read_rules

TIDY = norm("""
    # At the margin.
    article 1 "Año # uno"  # why
      note "Of the provision"
      list zonas = norte, sur
      # About the table.
      table precio[zonas]: €/kWh "Precio"
        note "A long note
          # that goes on"
        | Zona  | Precio |
        # Between rows.
        | norte | 0.5    |  # checked
        | sur   | –      |

      rule doble[z in zonas]: €/kWh
        = if z = norte then 2 × precio[z]
          else precio[z]
    """)


def formatted(text):
    return format_source(Source("a.norm", text))


@st.composite
def untidy(draw):
    """TIDY with another step of indentation, other padding in cells, and spaces at the ends of lines."""
    head, body = TIDY.split("\n---\n")
    step, lines = draw(st.sampled_from([" ", "  ", "   ", "\t"])), []
    spaces = st.text(" ", max_size=3)
    for line in body.split("\n"):
        words, depth = line.strip(), (len(line) - len(line.lstrip())) // 2
        if words.startswith("|"):
            row, _, comment = words.rpartition("|")
            cells = [draw(spaces) + cell.strip() + draw(spaces) for cell in row.split("|")[1:]]
            words = "\t".join(cells).lstrip() if draw(st.booleans()) else "|" + "|".join(cells) + "|"
            words += comment
        margin = step * min(depth, 2) + "  " * max(depth - 2, 0)
        lines.append(margin + words + draw(spaces) + ("" if words else "\n" * draw(st.integers(0, 2))))
    return head + "\n---\n" + "\n".join(lines)


@seed(7)
@settings(max_examples=100, deadline=None, database=None)
@given(untidy())
def test_any_layout_of_a_file_comes_to_the_same_one(text):
    assert formatted(text) == TIDY


@seed(7)
@settings(max_examples=150, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(45, len(TIDY)), st.sampled_from([*' \t\n#|"', "\n|---|\n"])), max_size=4))
def test_twice_is_the_same_as_once_and_no_word_is_lost(insertions):
    text = TIDY
    for position, mark in insertions:
        text = text[:position] + mark + text[position:]
    try:
        once = formatted(text)
    except VigenteError:
        return
    assert formatted(once) == once
    assert re.sub(r"[\s|-]", "", once) == re.sub(r"[\s|-]", "", text)


def test_the_built_in_files_come_back_from_a_deeper_indentation():
    for source in read_rules().norms[::8]:
        tidy = format_source(source)
        head, body = tidy.split("\n---\n", 1)
        assert formatted(head + "\n---\n" + re.sub(r"(?m)^ ", "    ", body)) == tidy


def test_titles_without_a_first_cell_stand_over_their_columns():
    text = formatted(norm("article 1\n  set x\n\tP1\tP2\n    norte\t1\t22.5\n"))
    assert text.endswith("            | P1 | P2   |\n    | norte | 1  | 22.5 |\n")


def test_a_syntax_error_is_refused_but_a_blank_is_not():
    with pytest.raises(VigenteError, match="expected a number"):
        formatted(norm("article 1\n   rule x: € = 1 € +\n"))
    assert formatted(norm("article 1\n     set x = ? €\n")).endswith("\n  set x = ? €\n")


def test_a_layout_that_changed_the_meaning_would_be_refused(monkeypatch):
    monkeypatch.setattr(formatting, "CLAUSE_MARGIN", formatting.STATEMENT_MARGIN)
    with pytest.raises(VigenteError, match="would change what it means"):
        formatted(TIDY)
