"""What every result has: its findings, its report, and how it shows in a terminal or a notebook."""
from __future__ import annotations

import os
from contextlib import suppress
from pathlib import Path

from ._job import Finding
from ._native import Kept

#: The first row is the header.
Rows = list[list[str]]


class Shown:
    """The library's own words and pictures for a result."""

    headline: str
    findings: tuple[Finding, ...]
    _kept: Kept | None

    def report(self, path: str | os.PathLike[str] = "report.html", title: str | None = None) -> Path:
        """Writes the command's HTML report, and returns where. `title` names the data.

        It needs the process that made the result; a result that was pickled raises ValueError elsewhere.
        """
        if self._kept is None:
            raise ValueError("A group has no report of its own: ask the result that holds it.")
        page, target = self._kept.draw("report", title), Path(path)
        # Beside the target and then in its place, so that a full disk leaves an earlier report whole.
        final = target.resolve()
        draft = final.with_name(f".{final.name}.{os.getpid()}")
        try:
            draft.write_text(page, encoding="utf-8")
            draft.replace(final)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(target)) from None
        finally:
            with suppress(OSError):
                draft.unlink()
        return target

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
        return "\n".join([self.headline, *lines, *self._remarks()])

    def _repr_html_(self) -> str:
        from html import escape  # It is slow to import.

        def row_of(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        header, *rows = self._rows()
        body = "".join(row_of(row, "td") for row in rows)
        return (f"<p>{escape(self.headline)}</p>{self._picture()}"
                f"<table><thead>{row_of(header, 'th')}</thead><tbody>{body}</tbody></table>"
                + "".join(f"<p><small>{escape(remark)}</small></p>" for remark in self._remarks()))

    def _rows(self) -> Rows:
        raise NotImplementedError

    def _remarks(self) -> list[str]:
        return [f"{finding.severity.capitalize()}: {finding.text}" for finding in self.findings]

    def _picture(self) -> str:
        try:
            return "" if self._kept is None else self._kept.draw("picture")
        except ValueError:
            # A result from another process still shows its table.
            return ""
