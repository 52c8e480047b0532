"""Lays out a headline, a table and notes, for a terminal or a notebook."""
from __future__ import annotations

from typing import Sequence

#: The first row is the header.
Rows = list[list[str]]


def as_text(headline: str, rows: Rows, notes: Sequence[str]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
    return "\n".join([headline, *lines, *(f"Note: {note}" for note in notes)])


def as_html(headline: str, rows: Rows, notes: Sequence[str]) -> str:
    from html import escape  # It is slow to import.

    def row_of(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row_of(row, "td") for row in rows[1:])
    return (f"<p>{escape(headline)}</p><table><thead>{row_of(rows[0], 'th')}</thead><tbody>{body}</tbody></table>"
            + "".join(f"<p><small>Note: {escape(note)}</small></p>" for note in notes))
