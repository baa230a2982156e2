"""The answer to each example query, worked out from the XML with lxml alone."""

from collections import Counter, defaultdict
from functools import cached_property
from itertools import pairwise
from urllib.parse import quote

from support import BASE, XML_ID, parse


class Document:
    """Good for corpora whose node and region ids are unique in a document, or local to a layer."""

    def __init__(self, header, root):
        self.iri = BASE + quote(header.relative_to(root).with_suffix("").as_posix())
        self.header = parse(header)
        text = header.parent / self.header.find(".//{*}primaryData").get("loc")
        self.text = text.read_bytes().decode() if text.is_file() else None
        self.layers = {
            entry.get("f.id").removeprefix("f."): parse(header.parent / entry.get("loc"))
            for entry in self.header.iter("{*}annotation")
        }
        self.items = {
            (name, e.get(XML_ID)): e for name, graph in self.layers.items() for e in graph
        }
        self.home = {id: name for name, id in self.items}
        self.children = defaultdict(list)
        for name, graph in self.layers.items():
            for edge in graph.findall("{*}edge"):
                self.children[self.key(name, edge.get("from"))].append(
                    self.key(name, edge.get("to"))
                )

    def key(self, layer, id):
        return (layer, id) if (layer, id) in self.items else (self.home.get(id), id)

    def name(self, key):
        return f"{self.iri}-{key[0]}#{key[1]}"

    def annotations(self, layer):
        for a in self.layers[layer].findall("{*}a") if layer in self.layers else ():
            yield (
                self.key(layer, a.get("ref")),
                a.get("label"),
                {f.get("name"): f.get("value") for f in a.iter("{*}f")},
            )

    def regions(self, node):
        keys = [
            self.key(node[0], id) for link in self.items[node] for id in link.get("targets").split()
        ]
        return [key for key in keys if key in self.items]

    def below(self, node):
        found = set(self.children[node])
        return found.union(*map(self.below, found))

    def span(self, node):
        anchors = [
            float(a)
            for n in {node, *self.below(node)}
            for r in self.regions(n)
            for a in self.items[r].get("anchors").split()
        ]
        return (min(anchors), max(anchors)) if anchors else None

    @cached_property
    def tokens(self):
        return sorted(
            ((self.span(node), node, f) for node, _, f in self.annotations("penn")),
            key=lambda t: t[0],
        )


def documents(d):
    title = " ".join(d.header.findtext(".//{*}title").split())
    yield d.iri, title, d.text and len(d.text)


def concordance(d):
    for (start, end), node, f in d.tokens:
        if f.get("base") == "dog":
            yield d.name(node), d.text[int(start) : int(end)]


def tag_lookup(d):
    return ((f["string"],) for _, _, f in d.tokens if f.get("msd") == "NNPS" and "string" in f)


def tag_frequencies(d):
    return ((f["msd"],) for _, _, f in d.tokens if "msd" in f)


def tag_sequence(d):
    sentences = [d.span(node) for node, _, _ in d.annotations("s")]
    for (first, _, a), (second, _, b) in pairwise(d.tokens):
        is_pair = (a.get("msd"), b.get("msd")) == ("JJ", "NN") and "string" in a and "string" in b
        if is_pair and any(start <= first[0] and second[1] <= end for start, end in sentences):
            yield a["string"], b["string"]


def adjective_noun(d):
    sentences = sorted(filter(None, (d.span(node) for node, _, _ in d.annotations("s"))))

    def home(span):
        return next((s for s in sentences if s[0] <= span[0] < s[1]), None)

    def form(span, features):
        return features.get("string") or d.text[int(span[0]) : int(span[1])]

    for (first, _, a), (second, _, b) in pairwise(d.tokens):
        is_pair = a.get("msd", "")[:2] == "JJ" and b.get("msd", "")[:2] in ("NN", "NP")
        if is_pair and home(first) == home(second):
            yield form(first, a), form(second, b)


def tree_dominance(d):
    labels = {node: label for node, label, _ in d.annotations("ptb")}
    for node, label in labels.items():
        if label == "SBAR" and "ADJP" in map(labels.get, d.below(node)):
            yield (d.name(node),)


def entities(d):
    return ((label,) for _, label, _ in d.annotations("ne"))


def entity_frame_elements(d):
    elements = [(d.span(node), f["FE"]) for node, _, f in d.annotations("fn") if "FE" in f]
    for node, kind, _ in d.annotations("ne"):
        span = d.span(node)
        yield from (
            (d.name(node), kind, role) for other, role in elements if span and other == span
        )


def tagger_disagreement(d):
    ours = defaultdict(set)
    for _, node, f in d.tokens:
        for region in d.regions(node):
            ours[region].add(f.get("msd", "VBN"))
    for node, _, f in d.annotations("ptbtok"):
        if f.get("msd") == "VBN":
            yield from {(tag,) for region in d.regions(node) for tag in ours[region] - {"VBN"}}


def by_genre(d):
    if "NP" in " ".join(d.header.xpath("//@catRef")).split():
        yield from (
            (f["string"],) for _, _, f in d.tokens if f.get("msd") == "NNP" and "string" in f
        )


def by_group(d):
    for layer in ("ne", "fn", "mpqa", "cb", "event"):
        yield from ((label,) for _, label, _ in d.annotations(layer))


def nouns(d):
    for layer in ("penn", "ptbtok", "fntok"):
        noun_tags = {"NN", "NNS", "NNP", "NNPS", "NP", "NPS"}
        yield from (
            (layer,) for _, _, f in d.annotations(layer) if f.get("msd", "").upper() in noun_tags
        )


def time_window(d):
    for layer, graph in d.layers.items() if d.text is None else ():
        for a in graph.findall("{*}a"):
            start, end = d.span(d.key(layer, a.get("ref")))
            if start < 12 and end > 2:
                yield d.name((layer, a.get(XML_ID))), a.get("label"), start, end


ADJECTIVE_NOUN = """SELECT (COUNT(DISTINCT ?a) AS ?n) {
    ?a graf:wordTag/a olia:Adjective ; graf:nextWord/graf:wordTag/a olia:Noun
}"""
#: Their answers are checked in test_pml and test_words.
FOR_TREEBANKS = {"deep-to-words", "subject-verb"}
LISTED = [documents, concordance, tree_dominance, entity_frame_elements, time_window]
COUNTED = [
    tag_lookup,
    tag_frequencies,
    tag_sequence,
    adjective_noun,
    entities,
    tagger_disagreement,
    by_genre,
    by_group,
    nouns,
]


def expected(root):
    """example name -> its rows, as a multiset"""
    corpus = [Document(header, root) for header in root.rglob("*.hdr")]
    found = {f: Counter(row for d in corpus for row in f(d)) for f in LISTED + COUNTED}
    return {
        f.__name__.replace("_", "-"): rows
        if f in LISTED
        else Counter((*row, n) for row, n in rows.items())
        for f, rows in found.items()
    }
