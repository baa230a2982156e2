"""Renews the made half of shapes/laf.ttl, and the table of rules in docs/validation.md.

Run it after a change to the shapes, to the ontology, or to `content_models.py`.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from content_models import CLAUSES, EXPECTED, ONLY_IN, TYPES, VALUES
from rdflib import DCTERMS, OWL, RDF, RDFS, SH, Graph, Namespace, URIRef

from graf2rdf.model.graph import ELEMENT_NAMES
from graf2rdf.rdf import terms
from graf2rdf.rdf.element_terms import ATTRIBUTES, BY_ELEMENT, ON_ANY_ELEMENT, SPACE_USAGE
from graf2rdf.rdf.syntax.notation import literal

ROOT = Path(__file__).parents[1]
SHAPES, MANUAL = ROOT / "shapes/laf.ttl", ROOT / "docs/validation.md"
MARK = "# All below is made by tools/make_shapes.py.\n"
GRAF = Namespace(terms.GRAF)

ROWS = {name: row.split() for rows in CLAUSES.values() for name, row in rows.items()}
CLAUSE = {name: clause for clause, rows in CLAUSES.items() for name in rows}
TERMS = BY_ELEMENT | {"annotationSpaceUsage": SPACE_USAGE}
#: The other elements are `graf:Markup`, with a `graf:tagName`.
CLASSES = {name: of.type for name, of in TERMS.items() if name in ROWS}
CLASSES |= {name: f"graf:{kind.__name__}" for kind, name in ELEMENT_NAMES.items()}
CLASSES["graph"] = "graf:Layer"
HOLDER = "[ sh:alternativePath ( [ sh:inversePath graf:part ] graf:layer ) ]"
#: Binds ?in to the name or class of what holds $this.
HOLDER_NAME = """OPTIONAL { $this ^graf:part|^graf:attribute|graf:layer ?holder . ?holder a ?class
                OPTIONAL { ?holder graf:tagName ?tag } }
            BIND (COALESCE(?tag, STRAFTER(STR(?class), "/graf#"), "") AS ?in)"""


def children(name: str) -> list[str]:
    return [word[:-1] for word in ROWS[name] if word[-1] in "?*"]


def attributes(name: str, marks: str = "") -> list[str]:
    own = (word for word in ROWS[name] if word[0] == "@" and (not marks or word[-1] in marks))
    return [word[1:].rstrip("!+") for word in own]


def parents(name: str) -> list[str]:
    return [parent for parent in ROWS if name in children(parent)]


def tag(name: str) -> str:
    return f"<{name.replace('SpaceUsage', 'Space')}>"


def either(names: Iterable[str]) -> str:
    *first, last = map(tag, names)
    return f"{', '.join(first)} or {last}" if first else last


def classes(names: Iterable[str], *more: str) -> str:
    return " ".join([*dict.fromkeys(CLASSES[name] for name in names if name in CLASSES), *more])


def is_one_of(types: str) -> str:
    return (
        f"sh:path rdf:type ; sh:qualifiedValueShape [ sh:in ( {types} ) ] ; sh:qualifiedMinCount 1"
    )


def values_are(types: str) -> str:
    return f"sh:node [ sh:property [ {is_one_of(types)} ] ]"


def key(name: str) -> str:
    """What `HOLDER_NAME` binds for this element."""
    return CLASSES.get(name, name).removeprefix("graf:")


def any_of(texts: Iterable[str]) -> str:
    return literal(f"^({'|'.join(sorted({text.replace('.', '[.]') for text in texts}))})$")


def shape(names: Iterable[str], rule: str, clause: str, message: str, *body: str) -> str:
    first, *rest = re.findall(r"[A-Za-z0-9]+", " ".join(names))
    name = first + "".join(word[0].upper() + word[1:] for word in rest)
    kind = "Property" if any(line.startswith("sh:path") for line in body) else "Node"
    lines = [
        f":{name} a sh:{kind}Shape",
        f'sh:name "{rule}"',
        f'dcterms:source "{clause}"',
        f"sh:message {literal(message)}@en",
        *body,
    ]
    return " ;\n    ".join(lines) + " .\n"


def select(pattern: str, message: str = "") -> str:
    said = f" sh:message {literal(message)}@en ;" if message else ""
    query = (
        f"SELECT DISTINCT $this ?value{' ?name' * bool(message)} WHERE {{\n            {pattern}"
    )
    return f'sh:sparql [ sh:prefixes :prefixes ;{said} sh:select """\n        {query}\n        }}\n    """ ]'


def known(names: Iterable[str]) -> str:
    return f":knownNames {literal(' '.join(sorted(set(names))))}"


def places() -> Iterator[str]:
    """What stands in an unknown element is not judged: that element is found instead."""
    for name, type_ in CLASSES.items():
        if name not in TERMS:  # an item anywhere else is read as markup
            continue
        holders = parents(name)
        is_header = name.endswith("Header")
        if is_header:
            message = f"{tag(name)} must stand once, at the top of its file."
            body = "sh:path [ sh:inversePath graf:header ] ; sh:minCount 1"
        else:
            message = f"{tag(name)} may stand only in {either(holders)}."
            # The value of a feature is the object of an f: triple, and so no part of anything.
            is_value = "f" in holders
            body = f"sh:path {HOLDER} ; {'sh:minCount 1 ; ' * (not is_value)}"
            body += f"{values_are(classes(holders, 'graf:Markup'))}"
        yield shape(
            [name, "place"], "misplaced-element", CLAUSE[name], message,
            f"sh:targetClass {type_}", body,
        )  # fmt: skip
    for header, names in ONLY_IN.items():
        yield shape(
            ["onlyIn", header], "misplaced-element", CLAUSE[header],
            f"This element may stand only in a {tag(header)}.",
            f"sh:targetClass {classes(names.split()).replace(' ', ', ')}",
            "sh:or ( :inCesHeader [ sh:path [ sh:oneOrMorePath [ sh:inversePath graf:part ] ] ;\n"
            f"        sh:qualifiedValueShape [ sh:class {CLASSES[header]} ] ; sh:qualifiedMinCount 1 ] )",
        )  # fmt: skip
    markup = [name for name in ROWS if name not in TERMS]
    allowed = (f"{key(parent)}/{name}" for name in markup for parent in parents(name))
    yield shape(
        ["markupPlace"], "misplaced-element", "3.4.2 to 3.6.1",
        "This element cannot stand here.",
        "sh:targetSubjectsOf graf:tagName",
        select(f"""$this graf:tagName ?value .
            FILTER (REGEX(?value, {any_of(markup)}))
            {HOLDER_NAME}
            FILTER (!BOUND(?tag) || REGEX(?tag, {any_of(markup)}))
            FILTER (!REGEX(CONCAT(?in, "/", ?value), {any_of(allowed)}))"""),
    )  # fmt: skip
    yield shape(
        ["knownElement"], "unknown-element", "3.4.2 to 3.6.1",
        "GrAF has no such element.",
        known(tag(name)[1:-1] for name in ROWS),
        "sh:targetSubjectsOf graf:tagName",
        select(f"""$this graf:tagName ?value .
            FILTER (!REGEX(?value, {any_of(markup)}) && !REGEX(?value, "^[{{][^}}]"))
            FILTER NOT EXISTS {{ ?holder graf:part $this ; graf:tagName ?tag
                FILTER (!REGEX(?tag, {any_of(markup)})) }}"""),
    )  # fmt: skip


def counts() -> Iterator[str]:
    for parent, row in ROWS.items():
        for name in (word[:-1] for word in row if word.endswith("?")):
            # A second header is found by its place. Annotations are too many to visit.
            if parent in TERMS and name in TERMS:
                yield shape(
                    [parent, "one", name], "repeated-element", CLAUSE[parent],
                    f"{tag(parent)} may hold only one {tag(name)}.",
                    f"sh:targetClass {CLASSES[parent]}", "sh:path graf:part",
                    f"sh:qualifiedValueShape [ sh:class {CLASSES[name]} ] ; sh:qualifiedMaxCount 1",
                )  # fmt: skip
    for parent, names in EXPECTED.items():
        for name in names.split():
            yield shape(
                [parent, name], "header-parts", CLAUSE[parent],
                f"{tag(parent)} should hold {tag(name)}.",
                "sh:severity sh:Warning", f"sh:targetClass {CLASSES[parent]}",
                "sh:path [ sh:oneOrMorePath graf:part ]",
                f"sh:qualifiedValueShape [ sh:class {CLASSES[name]} ] ; sh:qualifiedMinCount 1",
            )  # fmt: skip


def text() -> Iterator[str]:
    holders = classes((name for name in ROWS if "TEXT" in ROWS[name]), "graf:Markup")
    said = ("stray-text", "3.4.2 to 3.6.1", "No text may stand here.")
    yield shape(
        ["textInElement"], *said, "sh:targetSubjectsOf graf:content",
        is_one_of(f"{holders} graf:TextRun graf:PrimaryText"),
    )  # fmt: skip
    yield shape(
        ["textAmongElements"], *said, "sh:targetClass graf:TextRun",
        f'sh:or ( [ sh:path graf:content ; sh:pattern "^[ \\t\\r\\n]*$" ]\n'
        f"        [ sh:path {HOLDER} ; {values_are(holders)} ] )",
    )  # fmt: skip


def attribute_rules() -> Iterator[str]:
    for name in filter(TERMS.__contains__, ROWS):
        target = f"sh:targetClass {CLASSES[name]}"
        for attribute in attributes(name, "!+"):
            if attribute == "xml:id":
                has = ":hasId"
            else:
                path = TERMS[name].attributes[attribute].name
                # An empty reference is found as one that leads nowhere.
                filled = "" if (name, attribute) in TYPES else ' ; sh:pattern "[^ ]"'
                has = f"[ sh:path {path} ; sh:minCount 1{filled} ]"
            # The draft's header of a layer has a primaryData too.
            excused = ":inCesHeader" + " :inGraphHeader" * (name == "primaryData")
            yield shape(
                [name, "has", attribute], "required-attribute", CLAUSE[name],
                f"{tag(name)} must have the attribute {attribute}.", target,
                f"sh:or ( {has} {excused} )" if attribute in attributes(name, "+")
                else f"sh:node {has}" if attribute == "xml:id" else f"sh:node [ sh:property {has} ]",
            )  # fmt: skip
    for (name, attribute), (pattern, words) in TYPES.items():
        yield shape(
            [name, attribute, "value"], "attribute-value", CLAUSE[name],
            f"The {attribute} of {tag(name)} must be {words}.",
            f"sh:targetClass {CLASSES[name]}",
            f"sh:path {TERMS[name].attributes[attribute].name}",
            f"sh:pattern {literal(f'^ *({pattern}) *$')}",
        )  # fmt: skip
    allowed = [f"{key(name)}/{attribute}" for name in ROWS for attribute in attributes(name)]
    elsewhere = "|".join(["[{].*", "xml:id", "xml:space", *ON_ANY_ELEMENT.split()])
    markup = any_of(name for name in ROWS if name not in CLASSES)
    yield shape(
        ["knownAttribute"], "unknown-attribute", "tables 1 to 5",
        "GrAF has no such attribute on this element.",
        known([*ATTRIBUTES, *(attribute for name in ROWS for attribute in attributes(name))]),
        "sh:targetClass graf:Attribute",
        select(f"""$this graf:name ?value .
            FILTER (!REGEX(?value, "^({elsewhere})$"))
            {HOLDER_NAME}
            FILTER (!BOUND(?tag) || REGEX(?tag, {markup}))
            FILTER (!REGEX(CONCAT(?in, "/", ?value), {any_of(allowed)}))"""),
    )  # fmt: skip
    linking = (name for name in ROWS if "xlink:href" in attributes(name) or name in VALUES)
    yield shape(
        ["hrefPlace"], "unknown-attribute", "tables 1 to 5",
        "GrAF has no xlink:href on this element.",
        "sh:targetSubjectsOf graf:href", is_one_of(classes(linking, "graf:Markup")),
    )  # fmt: skip


def vocabulary(written: Graph) -> Iterator[str]:
    ontology = Graph().parse(ROOT / "ontology/graf.ttl")
    names = sorted(term[len(GRAF) :] for term in set(ontology.subjects()) if term in GRAF)
    message = "The vocabulary has no term graf:{?name}."
    yield shape(
        ["knownTerm"], "unknown-term", "graf2rdf", message,
        known(f"graf:{name}" for name in names), ":onlyInRdf true", "sh:targetNode :data",
        select(f"""{{ ?value ?term [] }} UNION {{ ?value a ?term }}
            FILTER (STRSTARTS(STR(?term), "{GRAF}"))
            BIND (STRAFTER(STR(?term), "#") AS ?name)
            FILTER (!REGEX(?name, {any_of(names)}))""", message),
    )  # fmt: skip
    counted = {written.value(s, SH.path) for s in written.subjects(SH.maxCount)}
    by_domain = defaultdict(list)
    for name in names:
        term, domain = GRAF[name], ontology.value(GRAF[name], RDFS.domain)
        if ontology.value(term, GRAF.derived):  # it may be stale
            continue
        if isinstance(domain, URIRef) and (None, RDFS.subClassOf, domain) not in ontology:
            by_domain[domain[len(GRAF) :]].append(f"graf:{name}")
        if (term, RDF.type, OWL.FunctionalProperty) in ontology and term not in counted:
            yield shape(
                ["one", name], "single-value", "graf2rdf", f"graf:{name} may have only one value.",
                ":onlyInRdf true", f"sh:targetSubjectsOf graf:{name}",
                f"sh:path graf:{name} ; sh:maxCount 1",
            )  # fmt: skip
    for domain, properties in sorted(by_domain.items()):
        yield shape(
            ["is", domain], "term-class", "graf2rdf",
            f"Only a graf:{domain} may have {' or '.join(properties)}.",
            ":onlyInRdf true", f"sh:targetSubjectsOf {', '.join(properties)}",
            f"sh:class graf:{domain}",
        )  # fmt: skip


def renewed_shapes() -> str:
    written = SHAPES.read_text("utf-8").partition(MARK)[0]
    made = (places(), counts(), text(), attribute_rules(), vocabulary(Graph().parse(data=written)))
    return "\n".join([written + MARK, *(one for group in made for one in group)])


def renewed_manual(turtle: str) -> str:
    shapes, rules = Graph().parse(data=turtle), defaultdict(lambda: (set(), set()))
    for one, name in shapes.subject_objects(SH.name):
        rules[name][0].add(str(shapes.value(one, DCTERMS.source)).partition(",")[0])
        rules[name][1].add("warning" if shapes.value(one, SH.severity) else "violation")
    rows = ["| Clause | Rule | Severity | What must hold |", "|---|---|---|---|"]
    for name, (clauses, severities) in sorted(rules.items()):
        summary = shapes.value(shapes.value(None, RDFS.label, name), RDFS.comment)
        assert summary, f"the shapes do not describe the rule {name}"
        cells = "; ".join(sorted(clauses)), f"`{name}`", ", ".join(sorted(severities)), summary
        rows.append(f"| {' | '.join(cells)} |")
    table = "\n".join(rows) + "\n"
    return re.sub(r"(?m)^\| Clause .*\n(\|.*\n)*", lambda _: table, MANUAL.read_text("utf-8"))


if __name__ == "__main__":
    SHAPES.write_text(turtle := renewed_shapes(), "utf-8")
    MANUAL.write_text(renewed_manual(turtle), "utf-8")
