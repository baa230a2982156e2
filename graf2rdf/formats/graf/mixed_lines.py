"""The lines of what stands in a graph that has text between its elements."""

from graf2rdf.support.files.xml import XmlElement


def lines_in_mixed(graph: XmlElement) -> list[int | None]:
    """Of each child and each run of text, in file order."""
    lines = [_first_line(graph.text, graph.sourceline or 1)] if graph.text else []
    for child in graph:
        lines.append(child.sourceline)
        if child.tail:
            lines.append(_first_line(child.tail, _last_line(child)))
    return lines


def _first_line(text: str, start: int) -> int | None:
    return start + text[: len(text) - len(text.lstrip())].count("\n")


def _last_line(element: XmlElement) -> int:
    if len(element):
        return _last_line(element[-1]) + (element[-1].tail or "").count("\n")
    return (element.sourceline or 1) + (element.text or "").count("\n")
