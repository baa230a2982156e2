"""Builds HTML in which text stays text: only what `tag` made is taken as markup."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

_VOID = {"meta", "link", "input", "br"}


class Html(str):
    __slots__ = ()


Content: TypeAlias = str | int | Iterable["Content"] | None


def _rendered(content: Content) -> str:
    if content is None or isinstance(content, Html):
        return content or ""
    if isinstance(content, str):
        return escape(content)
    return f"{content:,}" if isinstance(content, int) else "".join(map(_rendered, content))


def tag(name: str, /, *content: Content, **attributes: str | None) -> Html:
    """`class_="a"` gives `class="a"`, and `aria_label` gives `aria-label`."""
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Html(f"<{name}{written}>" + ("" if name in _VOID else f"{_rendered(content)}</{name}>"))


def table(header: Iterable[str], rows: Iterable[Iterable[Content]]) -> Html:
    def cell(content: Content) -> Html:
        return tag("td", content, class_="number" if isinstance(content, int) else None)

    head = tag("thead", tag("tr", (tag("th", name, scope="col") for name in header)))
    return tag("table", head, tag("tbody", (tag("tr", map(cell, row)) for row in rows)))
