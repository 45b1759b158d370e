"""The manual's tables. Each follows a line such as `<!-- figures: scores -->`."""
import re
from collections.abc import Iterable, Sequence

from ..places import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]]).replace("|  |", "| |").replace("|  |", "| |") + "\n"


def rows_in(printed: str) -> str:
    """The table among what a benchmark printed."""
    return "".join(line for line in printed.splitlines(True) if line.startswith("|"))


def rewrite(name: str, text: str) -> None:
    place = re.compile(rf"(<!-- figures: {re.escape(name)} -->\n\n)(?:\|.*\n)*")
    pages = [page for page in PAGES if place.search(page.read_text(encoding="utf-8"))]
    if len(pages) != 1:
        raise ValueError(f"{len(pages)} pages have a place for the table '{name}'")
    pages[0].write_text(place.sub(lambda found: found[1] + text, pages[0].read_text(encoding="utf-8")), encoding="utf-8")
