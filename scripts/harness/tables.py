"""The one table printer, and figures beside their targets."""
from collections.abc import Iterable, Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Target:
    """A measured figure, mostly a ratio from one run, and its bound. As a cell it reads `6.1 (at least 5)`."""

    value: float
    at_least: float | None = None
    at_most: float | None = None

    @property
    def met(self) -> bool:
        high_enough = self.at_least is None or self.value >= self.at_least
        return high_enough and (self.at_most is None or self.value <= self.at_most)

    def __str__(self) -> str:
        bounds = {"at least": self.at_least, "at most": self.at_most}
        wanted = ", ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None)
        return f"{cell_text(self.value)} ({wanted}{'' if self.met else ': MISSED'})"


def cell_text(cell: object) -> str:
    """Counts with separators, other numbers to three digits, and nothing for None."""
    if isinstance(cell, float):
        return f"{cell:,.0f}" if abs(cell) >= 99.95 else f"{cell:#.3g}"
    if isinstance(cell, int) and not isinstance(cell, bool):
        return f"{cell:,}"
    return "" if cell is None else str(cell)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bool:
    """Prints Markdown, each row as soon as it comes, and returns whether every `Target` in it was met."""
    def print_row(cells: Sequence[object]) -> None:
        print("| " + " | ".join(map(cell_text, cells)) + " |", flush=True)

    print_row(header)
    print_row(["---"] * len(header))
    met = True
    for row in rows:
        print_row(row)
        met &= all(cell.met for cell in row if isinstance(cell, Target))
    print()
    return met
