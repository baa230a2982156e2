"""The names that reading and writing brat's standoff format must agree on."""

from graf2rdf.formats.line_files import WRITTEN

LAYER = "brat"
#: The annotation spaces: one for each kind of line, since labels are the corpus's own types.
SPAN, EVENT, RELATION, EQUIVALENCE = "brat-span", "brat-event", "brat-relation", "brat-equivalence"
ATTRIBUTE, NORMALISATION, NOTE = "brat-attribute", "brat-normalisation", "brat-note"
#: Of the edges to an event's arguments and an equivalence's members.
ARGUMENT = "brat-argument"
#: Of the document's node, and of a line that could not be taken apart.
OTHER, UNREAD, MEMBER = "brat", "unread", "member"
#: space -> how the id of such a line begins
LETTERS = {
    SPAN: "T",
    EVENT: "E",
    RELATION: "R",
    EQUIVALENCE: "*",
    ATTRIBUTE: "A",
    NORMALISATION: "N",
    NOTE: "#",
}

#: Features. A relation has its roles only where they are not the usual ones.
ID, TEXT, VALUE, RESOURCE, ENTRY, LINE = "id", "text", "value", "resource", "entry", "line"
ROLES = {"from_role": "Arg1", "to_role": "Arg2"}
#: What stands before the first line, and after any; and that offsets count a byte-order mark.
BEFORE, AFTER, COUNTS_MARK = (WRITTEN + name for name in ("before", "after", "counts-mark"))
#: Of a span whose line lacks its last column.
NO_TEXT = WRITTEN + "no-text"

#: The files that set brat up for a folder, by their file types.
CONFIGURATION = {
    f"brat-{name}": f"{name}.conf" for name in ("annotation", "visual", "tools", "kb_shortcuts")
}
TYPES_FILE = "annotation.conf"
