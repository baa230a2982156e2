"""PML has no primary data, so a text and its regions are derived from the tokens."""

from graf2rdf.formats.pml.instance import Construct, Instance
from graf2rdf.formats.pml.names import IMPLIED
from graf2rdf.model.graph import SUPPLIED_ID, Node, Region

#: Tried in this order, unless `--text-member` names one. `content` is the text of a container.
TEXT_MEMBERS = ("token", "form", "word", "lex", "orth", "content")
_NO_SPACE = "no_space_after"


def derive_text(instances: list[Instance], member: str | None) -> str | None:
    """From the lowest instance that has tokens. Each token is linked to a new region of that instance."""
    for instance in instances:
        for name in (member,) if member else TEXT_MEMBERS:
            if tokens := [c for c in instance.constructs if name in c.annotation.features]:
                return _lay_out(instance, tokens, name)
    return None


def _lay_out(instance: Instance, tokens: list[Construct], member: str) -> str:
    """A line for each tree, or for each run of tokens that stand in one element."""
    parents = {construct.parent for construct in instance.constructs}
    tops: dict[Construct, Construct] = {}
    for construct in instance.constructs:  # a parent comes before its children
        tops[construct] = tops[construct.parent] if construct.parent else construct
    lines: dict[object, list[Construct]] = {}
    for token in tokens:
        lines.setdefault(
            tops[token] if token.parent or token in parents else token.around, []
        ).append(token)
    pieces: list[str] = []
    length = 0
    for line in lines.values():
        for token in _in_order(line):
            features = token.annotation.features
            is_joined = features.get(_NO_SPACE) in ("1", "true")
            # A constant that is only implied says nothing of this one token.
            gap = "" if is_joined and _NO_SPACE not in features.get(IMPLIED, "").split() else " "
            region = Region(
                f"{SUPPLIED_ID}r{len(pieces) // 2}",
                None,
                None,
                start=length,
                end=length + len(features[member]),
            )
            instance.items.append(region)
            instance.lines.append(token.line)
            token.node.regions = [region]
            pieces += features[member], gap
            length += len(features[member]) + len(gap)
        length += 1 - len(pieces[-1])
        pieces[-1] = "\n"
    return "".join(pieces)


def _in_order(tokens: list[Construct]) -> list[Construct]:
    try:
        return sorted(tokens, key=lambda t: float(t.annotation.features[t.type.order_member or ""]))
    except (KeyError, ValueError):
        return tokens


def follow_knits(instance: Instance) -> None:
    """A node links the regions of what it is knitted to. Lower instances must have been done."""
    for mention in instance.mentions:
        edge = mention.edge
        if (
            mention.is_knit
            and edge
            and isinstance(edge.source, Node)
            and isinstance(edge.target, Node)
        ):
            edge.source.regions += [r for r in edge.target.regions if r not in edge.source.regions]
