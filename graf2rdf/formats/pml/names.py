"""The names that reading and writing PML must agree on."""

import posixpath
import re

PML = "http://ufal.mff.cuni.cz/pdt/pml/"
SCHEMA = "http://ufal.mff.cuni.cz/pdt/pml/schema/"
LM, AM, HEAD = f"{{{PML}}}LM", f"{{{PML}}}AM", f"{{{PML}}}head"

#: In a layer's header: the instance's path, its `head`, and the content of its root.
INSTANCE = "{https://w3id.org/graf2rdf/pml}instance"
#: Its attribute for the number of elements before a head that does not come first.
HEAD_AFTER = "head-after"
#: In the document's header: the text of a schema file.
SCHEMA_FILE = "{https://w3id.org/graf2rdf/pml}schema"

#: The annotation spaces: of #NODE constructs, of those with only an #ID, and of the two kinds of edge.
NODE_SPACE, CONSTRUCT_SPACE = "pml-node", "pml-construct"
REFERENCE_SPACE, MEMBER_SPACE = "pml-reference", "pml-member"
#: Features of an edge: the members that its own is nested in, and a reference's unusual prefix.
WITHIN, ALIAS = "in", "alias"
#: The feature that lists the constants which a construct has only because its schema says so.
IMPLIED = "#IMPLIED"
#: The feature for the text of an atomic value that has attributes.
TEXT = "#TEXT"

NODE, ID, ORDER, KNIT, CHILDNODES, TREES = (
    "#NODE",
    "#ID",
    "#ORDER",
    "#KNIT",
    "#CHILDNODES",
    "#TREES",
)


def file_name(href: str) -> str:
    return re.split(r"[/\\]", href.strip())[-1]


def stored_path(origin: str, href: str) -> str:
    """Where a schema is written back: where `href` points if that is inside the corpus, else beside `origin`."""
    folder, relative = posixpath.dirname(origin), href.strip().replace("\\", "/")
    path = posixpath.normpath(posixpath.join(folder, relative))
    is_outside = re.match(r"[A-Za-z][\w+.-]*:|/", relative) or path.split("/")[0] == ".."
    return posixpath.join(folder, file_name(href)) if is_outside else path


def below(path: str | None, name: str) -> str | None:
    """The path of a member. There is none inside a list, an alternative or a sequence."""
    if path is None:
        return None
    return f"{path}/{name}" if path else name
