"""PML has no primary data, so a text and its regions are derived from the tokens."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from graf2rdf.formats.pml.instance import Construct, Fault, Instance
from graf2rdf.formats.pml.names import IMPLIED
from graf2rdf.model.features import text_values
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Node, Region

#: The one that most tokens have gives the text, and else the first. `content` is a container's text.
TEXT_MEMBERS = ("token", "form", "word", "lex", "orth", "content")
_NO_SPACE = "no_space_after"
#: Each token of a line with its word.
Line = dict[Construct, str]


def derive_text(instances: list[Instance], member: str | None) -> str | None:
    """Each token is linked to a region. One that is knitted to a lower token shares that one's."""
    text = _Text()
    for instance in instances:
        _follow_knits(instance)
        if not any(c.node.regions for c in instance.constructs):
            text.add(instance, member)
            _follow_knits(instance)
    return "".join(text.pieces) or None


def words_of(annotation: Annotation, member: str) -> list[str]:
    if member in annotation.features:
        return [annotation.features[member]]
    return (
        [value for name, value in text_values(annotation) if name == member]
        if annotation.extra
        else []
    )


class _Text:
    def __init__(self) -> None:
        self.pieces: list[str] = []
        self._length = self._regions = 0
        #: By the id and the word of their token.
        self._placed: dict[tuple[str | None, str], Region] = {}

    def add(self, instance: Instance, member: str | None) -> None:
        tokens = _tokens(instance, member)
        # A layer that refers to placed words, as a deep one does, has no words of its own.
        refers = any(
            isinstance(m.edge.target, Node) and m.edge.target.regions
            for m in instance.mentions
            if m.edge
        )
        if refers or not tokens or self._place_copies(tokens):
            return
        parts = _parts_of_tokens(tokens)
        written: dict[tuple[Construct | None, tuple[str, ...]], Line] = {}
        for top, line in _lines(
            instance, {t: word for t, word in tokens.items() if t not in parts}
        ):
            # The trees of one sentence stand in one construct, and have the same words.
            key = (top and top.owner, tuple(line.values()))
            if top and top.owner and key in written:
                for token, twin in zip(line, written[key], strict=True):
                    token.node.regions = list(twin.node.regions)
            else:
                written[key] = line
                self._write(instance, line)
        for part, whole in parts.items():
            part.node.regions = list(whole.node.regions)
        for token in tokens:
            if token.owner and token.stands_for_owner and not token.owner.node.regions:
                token.owner.node.regions = list(token.node.regions)

    def _place_copies(self, tokens: Line) -> bool:
        """A knitted file has copies of the tokens of a lower one, with their ids."""
        keys = {token: (token.node.id, word) for token, word in tokens.items()}
        if not all(key in self._placed for key in keys.values()):
            return False
        for token, key in keys.items():
            token.node.regions = [self._placed[key]]
        return True

    def _write(self, instance: Instance, line: Line) -> None:
        for at, (token, word) in enumerate(line.items(), 1):
            region = Region(f"{SUPPLIED_ID}r{self._regions}", None, None)
            region.start, region.end = self._length, self._length + len(word)
            instance.items.append(region)
            instance.lines.append(token.line)
            token.node.regions = [region]
            if token.node.id in instance.by_id:
                self._placed[token.node.id, word] = region
            gap = "\n" if at == len(line) else "" if _is_joined(token) else " "
            self.pieces += word, gap
            self._length, self._regions = region.end + len(gap), self._regions + 1


def _is_joined(token: Construct) -> bool:
    """A constant that is only implied says nothing of this one token."""
    features = token.annotation.features
    return (
        features.get(_NO_SPACE) in ("1", "true")
        and _NO_SPACE not in features.get(IMPLIED, "").split()
    )


def _tokens(instance: Instance, member: str | None) -> Line:
    def words(construct: Construct, name: str) -> list[str]:
        is_plain = name != "content" or name in construct.annotation.features
        return words_of(construct.annotation, name) if is_plain else []

    names = (member,) if member else TEXT_MEMBERS
    counts = Counter(name for c in instance.constructs for name in names if words(c, name))
    specific = [name for name in names if counts[name] and name != "content"]
    chosen = max(specific or names, key=counts.__getitem__)
    found = {c: forms for c in instance.constructs if (forms := words(c, chosen))}
    for token, (first, *others) in found.items():
        if others:
            message = f"its {chosen} has alternatives, and the text has the first, {first!r}"
            instance.notes.append(Fault("alternative", message, token.line, token.node.id))
    return {token: forms[0] for token, forms in found.items()}


def _parts_of_tokens(tokens: Line) -> dict[Construct, Construct]:
    """Where forms stand on several levels, each lower one with the token that it is part of.

    In a dependency tree too a word stands above words, but there all are alike, or have an order.
    """
    above: dict[Construct, Construct] = {}
    for token in tokens:  # a construct comes before those inside it
        holder = token.owner
        while holder and holder not in tokens:
            holder = holder.owner
        if holder:
            above[token] = above.get(holder, holder)
    wholes = set(above.values())
    if not wholes or any(_order(token) is not None for token in wholes):
        return {}
    holders = {token.owner for token in above}
    lowest = [token for token in above if token not in holders]
    of_wholes = {name for token in wholes for name in token.annotation.features}
    only_below = set.intersection(*({*token.annotation.features} for token in lowest)) - of_wholes
    is_other_type = {token.type for token in wholes}.isdisjoint(token.type for token in above)
    return above if only_below or is_other_type else {}


def _lines(instance: Instance, tokens: Line) -> Iterator[tuple[Construct | None, Line]]:
    """One for each tree, with its top, or for each run of tokens that stand in one element."""
    parents = {construct.parent for construct in instance.constructs}
    tops: dict[Construct, Construct] = {}
    for construct in instance.constructs:
        tops[construct] = tops[construct.parent] if construct.parent else construct
    lines: dict[object, list[Construct]] = {}
    for token in tokens:
        node = _node_of(token)
        lines.setdefault(tops[node] if node.parent or node in parents else node.around, []).append(
            token
        )
    for key, line in lines.items():
        yield key if isinstance(key, Construct) else None, {t: tokens[t] for t in _in_order(line)}


def _node_of(token: Construct) -> Construct:
    """A token may be a member of the node that has its place in the tree."""
    return token.owner if token.owner and token.stands_for_owner else token


def _order(token: Construct) -> float | None:
    node = _node_of(token)
    with suppress(KeyError, ValueError):
        return float(node.annotation.features[node.type.order_member or ""])
    return None


def _in_order(tokens: list[Construct]) -> list[Construct]:
    """One with no order takes the first number that is free, or else goes last."""
    orders = {token: order for token in tokens if (order := _order(token)) is not None}
    if not orders:
        return tokens
    taken = set(orders.values())
    first = int(min(1, *taken)) if 0 in taken else 1
    free = (n for n in range(first, first + 2 * len(tokens)) if n not in taken)
    return sorted(tokens, key=lambda token: orders[token] if token in orders else next(free))


def _follow_knits(instance: Instance) -> None:
    """A node links the regions of what it is knitted to."""
    for mention in instance.mentions:
        edge = mention.edge
        if (
            mention.is_knit
            and edge
            and isinstance(edge.source, Node)
            and isinstance(edge.target, Node)
        ):
            edge.source.regions += [r for r in edge.target.regions if r not in edge.source.regions]
