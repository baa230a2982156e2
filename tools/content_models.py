"""Which elements and attributes GrAF has, and where. `make_shapes.py` turns this into SHACL.

It is the standard's grammar, widened by what the known dialects write: the ANC's schemas, MASC 1,
OANC and the XCES headers of the draft. Names are the standard's, as the reader gives them.
"""

#: `x?` is a child that stands at most once, `x*` one that may repeat, and TEXT is text.
#: `@x!` is a required attribute, and `@x+` one that only a `cesHeader` may lack. `@x` names an
#: optional one, unless `rdf/element_terms.py` has it already.
_PROSE = "TEXT p*"
_VALUES = "fs* binary* symbol* numeric* string* default* vColl* vAlt* vNot* vMerge* vLabel*"
_TEI = "@n @rend @rendition @style"

GRAPH = {
    "graph": "graphHeader? roots? anchor* region* node* edge* a* @xml:id @version",
    "anchor": "@value @anchor.id",
    "region": "@anchors @refs @anchor.id",
    "node": "link*",
    "link": "",
    "edge": "@from @to",
    "a": "fs? @label @ref @as",
    "roots": "root*",
    "root": "",
}

GRAPH_HEADER = {
    "graphHeader": "labelsDecl? dependencies? annotationSpaces? roots? primaryData?",
    "labelsDecl": "labelUsage*",
    "labelUsage": "@label!",
    "dependencies": "dependsOn*",
    "dependsOn": "@ann.id!",
    "annotationSpaces": "annotationSpaceUsage* annotationSpace*",
    "annotationSpaceUsage": "@as.id! @xlink:href",
}

VALUES = {
    "fs": f"f* {_TEI}",
    "f": f"TEXT {_VALUES} {_TEI}",
    "binary": f"@value! {_TEI}",
    "symbol": f"@value! {_TEI}",
    "numeric": f"@value! {_TEI}",
    "string": f"TEXT {_TEI}",
    "default": _TEI,
    "vColl": f"{_VALUES} {_TEI}",
    "vAlt": f"{_VALUES} {_TEI}",
    "vNot": f"{_VALUES} {_TEI}",
    "vMerge": f"{_VALUES} {_TEI}",
    "vLabel": f"{_VALUES} @name! {_TEI}",
}

RESOURCE_HEADER = {
    "resourceHeader": "fileDesc? encodingDesc? resourceDesc? revisionDesc?",
    "fileDesc": "titleStmt? editionStmt? extent? publicationStmt* fileName? sourceDesc?",
    "titleStmt": "title? author* funder* respStmt*",
    "respStmt": "resp* @xlink:href",
    "resp": "TEXT type* name* @xlink:href",
    "funder": "TEXT @type",
    "editionStmt": _PROSE,
    "extent": "@count! @unit+",
    "publicationStmt": "distributor* authority* pubAddress* phone* fax* eAddress* pubDate? "
    "availability* idno*",
    "availability": f"{_PROSE} @xlink:href",
    "encodingDesc": "projectDesc? samplingDecl? editorialDecl? classDecl? editorialStmt?",
    "editorialDecl": f"{_PROSE} transduction* correction* segmentation*",
    "classDecl": "taxonomy*",
    "taxonomy": "category* @xml:id!",
    "category": "catDesc? category* @xml:id!",
    "resourceDesc": "directories? fileStruct? annotationSpaces? annotationDecls? media? "
    "anchorTypes? groups? layers?",
    "fileStruct": "directories? fileTypes? fileType*",
    "directories": "directory*",
    "directory": "d.desc* directory* @xml:id! @d.name!",
    "fileTypes": "fileType*",
    "fileType": "requires* @xml:id+ @medium! @kind",
    "requires": "@f.id!",
    "annotationSpace": "annotationDecl* @xml:id! @xlink:href",
    "annotationDecls": "annotationDecl*",
    "annotationDecl": "a.desc* a.resp* a.method? a.doc* a.schema* @xml:id+ @as.id+ @layer "
    "@xlink:href",
    "a.resp": f"{_PROSE} @xlink:href",
    "a.method": f"{_PROSE} @type!",
    "a.doc": f"{_PROSE} @xlink:href",
    "a.schema": f"{_PROSE} @xlink:href",
    "media": "medium*",
    "medium": "TEXT @xml:id+ @type+ @extension+",
    "anchorTypes": "anchorType*",
    "anchorType": "@xml:id+ @medium! @xlink:href",
    "groups": "group*",
    "group": "g.desc* g.member* @xml:id!",
    "g.member": "@type! @value!",
    "revisionDesc": "change*",
    "change": "changeDate? respName? item*",
    "layers": "layer*",
    "layer": "TEXT l.desc* @name @ref",
    **dict.fromkeys("title pubAddress phone fax eAddress pubDate changeDate respName item".split(), "TEXT"),
    **dict.fromkeys(
        """distributor authority idno projectDesc samplingDecl transduction correction segmentation
        catDesc d.desc a.desc g.desc l.desc p""".split(),
        _PROSE,
    ),
}  # fmt: skip

DOCUMENT_HEADER = {
    "documentHeader": "fileDesc? encodingDesc? profileDesc? dataDesc? revisionDesc?",
    "sourceDesc": "title? author* source* distributor* publisher* pubAddress* eAddress* pubDate? "
    "idno* pubName* documentation* edition* pubPlace* email* url* biblStruct*",
    "documentation": "TEXT @type",
    "profileDesc": "langUsage? language* textClass? particDesc? settingDesc? primaryData* "
    "annotations? wsdUsage?",
    "langUsage": "language*",
    "language": "TEXT @iso639!",
    "textClass": "subject* domain* subdomain* genre* audience* factuality* preparedness* purpose* "
    "medium* @catRef+",
    "subdomain": "TEXT @type",
    "particDesc": "person*",
    "person": "TEXT @xml:id!",
    "settingDesc": f"{_PROSE} setting*",
    "setting": f"{_PROSE} time* activity* locale*",
    "dataDesc": "primaryData* annotations?",
    "primaryData": "@loc! @f.id+",
    "annotations": "annotation*",
    "annotation": "TEXT @loc! @f.id!",
    "wsdUsage": "writingSystem*",
    "writingSystem": "TEXT @id",
    "biblStruct": "monogr*",
    "monogr": "title* author* edition* imprint*",
    "imprint": "publisher* pubPlace* pubAddress* eAddress* pubDate*",
    **dict.fromkeys("factuality preparedness purpose name".split(), f"{_PROSE} @type"),
    **dict.fromkeys("time activity locale audience editorialStmt".split(), _PROSE),
    **dict.fromkeys(
        """fileName author source publisher pubName subject domain genre edition pubPlace email url
        type""".split(),
        "TEXT",
    ),
}

#: clause -> its elements
CLAUSES = {
    "3.4.2": GRAPH,
    "3.4.3": GRAPH_HEADER,
    "ISO 24610-1": VALUES,
    "3.5.1": RESOURCE_HEADER,
    "3.6.1": DOCUMENT_HEADER,
}

#: The headers share `fileDesc`. These stand in only one of them, or else in a `cesHeader`.
ONLY_IN = {
    "resourceHeader": "editionStmt publicationStmt encodingDesc medium",
    "documentHeader": "fileName sourceDesc",
}

#: What an element should hold, at any depth, since dialects differ in where they put it.
EXPECTED = {
    "graphHeader": "labelsDecl",
    "roots": "root",
    "documentHeader": "fileDesc title extent sourceDesc profileDesc primaryData",
    "resourceHeader": "fileDesc encodingDesc resourceDesc titleStmt title editionStmt extent "
    "publicationStmt",
    "resourceDesc": "fileStruct annotationSpaces annotationDecl media anchorTypes",
    "fileStruct": "fileType",
    "directories": "directory",
    "media": "medium",
    "anchorTypes": "anchorType",
    "groups": "group",
    "group": "g.member",
    "taxonomy": "category",
    "langUsage": "language",
    "revisionDesc": "change",
    "change": "changeDate respName item",
}

_NUMBER = r"[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)?|[+-]?[0-9]+/[0-9]+|-?INF|NaN"
_FLAG = ("true|false", "yes or no")
_TRUTH = ("true|false|1|0", "true or false")
_ORG = ("set|bag|list", "set, bag or list")
_LOCTYPE = ("relative|URL", "relative or URL")
# MASC also writes a capital, or only the first letter.
_SEX = ("[Mm](ale)?|[Ff](emale)?|[Uu](nknown)?", "male, female or unknown")
_LANGUAGE = r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{1,8})*"

#: (element, attribute) -> a pattern for its value in RDF, and the same in words
TYPES = {
    ("labelUsage", "occurs"): ("[+]?[0-9]+", "a whole number"),
    ("annotationSpaceUsage", "default"): _FLAG,
    ("binary", "value"): _TRUTH,
    ("numeric", "value"): (_NUMBER, "a number"),
    ("numeric", "max"): (_NUMBER, "a number"),
    ("numeric", "trunc"): _TRUTH,
    ("vColl", "org"): _ORG,
    ("vMerge", "org"): _ORG,
    ("extent", "count"): ("[0-9]+([.][0-9]+)?", "a number"),
    ("directory", "root"): _FLAG,
    ("fileType", "required"): _FLAG,
    ("anchorType", "default"): _FLAG,
    ("a.method", "type"): (
        "manual|automatic|automatic-validated|other",
        "manual, automatic, automatic-validated or other",
    ),
    ("g.member", "type"): (
        "annotation|type|file|enumeration|expression|group",
        "annotation, type, file, enumeration, expression or group",
    ),
    **{
        (element, "xml:lang"): (f"({_LANGUAGE} *)*", "a language code, such as en")
        for element in ("a.desc", "g.desc", "d.desc", "string")
    },
    ("author", "sex"): _SEX,
    ("person", "sex"): _SEX,
    # MASC also writes a range, or that it is not known.
    ("person", "age"): ("[0-9]+([-.][0-9]+|[+])?|[Uu]nknown", "a number"),
    ("language", "iso639"): (f"{_LANGUAGE}( +{_LANGUAGE})*", "a language code, such as en"),
    ("primaryData", "loctype"): _LOCTYPE,
    ("annotation", "loctype"): _LOCTYPE,
}
