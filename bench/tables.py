"""Markdown tables, and their places in a page."""

import re
from collections.abc import Sequence
from pathlib import Path

Table = list[Sequence[object]]  # The headings come first.
Tables = dict[str, Table]


def markdown(table: Table) -> str:
    lines = [table[0], ["---"] * len(table[0]), *table[1:]]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def rewrite(page: Path, name: str, table: Table) -> None:
    """Replaces the table below the comment that names it."""
    mark = f"<!-- table: {name} -->\n\n"
    text, found = re.subn(
        re.escape(mark) + r"(\|.*\n)*", lambda _: mark + markdown(table), page.read_text()
    )
    if found != 1:
        raise LookupError(f"{page} has {found} places for the table {name}")
    page.write_text(text)
