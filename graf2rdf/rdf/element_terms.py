"""The term for each element and attribute of the headers and of ISO 24610 values."""

from enum import Enum, auto
from typing import NamedTuple

from graf2rdf.model.element import TEXT


class Form(Enum):
    """How an attribute's value stands in RDF."""

    STRING = auto()
    INTEGER = auto()
    FLAG = auto()
    IRI = auto()
    #: One id, or a list of ids, of the resource header.
    DECLARED = auto()
    DECLARED_LIST = auto()
    #: A list of ids of the same file.
    LOCAL_LIST = auto()
    NODE = auto()
    #: It only shows order and grouping: the fact has its home elsewhere.
    LAYOUT = auto()


class Term(NamedTuple):
    name: str
    form: Form = Form.STRING


ATTRIBUTES = {
    "xml:lang": Term("graf:lang"),
    "xml:base": Term("graf:base"),
    "xlink:href": Term("graf:href"),
    "dcr:datcat": Term("dcr:datcat", Form.IRI),
    "dcr:valueDatcat": Term("dcr:valueDatcat", Form.IRI),
    "a.ids": Term("graf:annotationDecl", Form.DECLARED_LIST),
    "age": Term("graf:age"),
    "ann.id": Term("graf:fileType", Form.DECLARED),
    "as.id": Term("graf:space", Form.DECLARED),
    "catRef": Term("graf:category", Form.DECLARED_LIST),
    "count": Term("graf:count", Form.INTEGER),
    "creator": Term("graf:creator"),
    "d.name": Term("graf:name"),
    "date.created": Term("graf:dateCreated"),
    "date.updated": Term("graf:dateUpdated"),
    "default": Term("graf:default", Form.FLAG),
    "docID": Term("graf:docID"),
    "encoding": Term("graf:encoding"),
    "extension": Term("graf:extension"),
    "f.id": Term("graf:fileType", Form.DECLARED),
    "f.ids": Term("graf:fileType", Form.DECLARED_LIST),
    "f.suffix": Term("graf:suffix"),
    "feats": Term("graf:feats"),
    "fVal": Term("graf:fVal"),
    "iso639": Term("graf:iso639"),
    "iso8601": Term("graf:date"),
    "label": Term("graf:label"),
    "license": Term("graf:license"),
    "loc": Term("graf:loc"),
    "loctype": Term("graf:loctype"),
    "max": Term("graf:max"),
    "medium": Term("graf:medium", Form.DECLARED_LIST),
    "name": Term("graf:name"),
    "node.id": Term("graf:node", Form.NODE),
    "occurs": Term("graf:occurs", Form.INTEGER),
    "org": Term("graf:org"),
    "required": Term("graf:required", Form.FLAG),
    "role": Term("graf:role"),
    "root": Term("graf:isRoot", Form.FLAG),
    "sex": Term("graf:sex"),
    "status": Term("graf:status"),
    "targets": Term("graf:written", Form.LAYOUT),
    "trunc": Term("graf:trunc"),
    "type": Term("graf:type"),
    "unit": Term("graf:unit"),
    "value": Term("graf:value"),
    "version": Term("graf:version"),
    "who": Term("graf:who", Form.LOCAL_LIST),
}

ON_ANY_ELEMENT = "xml:lang xml:base xlink:href dcr:datcat dcr:valueDatcat"
_ON_HEADER = "docID version creator date.created date.updated type"

#: element -> its class and its own attributes
_ELEMENTS = {
    # The annotation document (tables 2 and 3)
    "graphHeader": "GraphHeader",
    "labelsDecl": "LabelsDecl",
    "labelUsage": "LabelUsage label occurs",
    "dependencies": "Dependencies",
    "dependsOn": "Dependency ann.id",
    "roots": "Roots",
    "root": "Root node.id",
    "link": "Link targets",
    # Feature structures (ISO 24610-1)
    "fs": "FeatureStructure type feats",
    "f": "Feature name value fVal",
    "binary": "Binary value",
    "symbol": "Symbol value",
    "numeric": "Numeric value max trunc",
    "string": "String",
    "default": "DefaultValue",
    "vColl": "Collection org",
    "vAlt": "Alternation",
    "vNot": "Negation",
    "vMerge": "Merge org",
    "vLabel": "SharedValue name",
    # The resource header (table 4)
    "resourceHeader": f"ResourceHeader {_ON_HEADER}",
    "fileDesc": "FileDesc",
    "titleStmt": "TitleStmt",
    "title": "Title",
    "funder": "Funder",
    "respStmt": "RespStmt",
    "resp": "Resp",
    "editionStmt": "EditionStmt version",
    "extent": "Extent count unit",
    "publicationStmt": "PublicationStmt",
    "distributor": "Distributor type",
    "pubAddress": "PubAddress",
    "phone": "Phone",
    "fax": "Fax",
    "eAddress": "EAddress type",
    "pubDate": "PubDate iso8601",
    "availability": "Availability status license",
    "idno": "Idno type",
    "encodingDesc": "EncodingDesc",
    "projectDesc": "ProjectDesc",
    "samplingDecl": "SamplingDecl",
    "editorialDecl": "EditorialDecl",
    "transduction": "Transduction",
    "correction": "Correction",
    "segmentation": "Segmentation",
    "classDecl": "ClassDecl",
    "taxonomy": "Taxonomy",
    "category": "Category",
    "catDesc": "CatDesc",
    "resourceDesc": "ResourceDesc",
    "directories": "Directories",
    "directory": "Directory d.name f.ids root",
    "d.desc": "DirectoryDesc",
    "fileStruct": "FileStruct",
    "fileTypes": "FileTypes",
    "fileType": "FileType medium f.suffix a.ids required",
    "requires": "Requirement f.id",
    "annotationSpaces": "AnnotationSpaces",
    "annotationSpace": "AnnotationSpace",
    "annotationDecls": "AnnotationDecls",
    "annotationDecl": "AnnotationDecl as.id name",
    "a.desc": "AnnotationDesc",
    "a.resp": "AnnotationResp",
    "a.method": "AnnotationMethod type",
    "a.doc": "AnnotationDoc",
    "a.schema": "AnnotationSchema type",
    "media": "Media",
    "medium": "Medium type encoding extension",
    "anchorTypes": "AnchorTypes",
    "anchorType": "AnchorType medium default",
    "groups": "Groups",
    "group": "Group",
    "g.desc": "GroupDesc",
    "g.member": "GroupMember type value",
    "revisionDesc": "RevisionDesc",
    "change": "Change",
    "changeDate": "ChangeDate iso8601",
    "respName": "RespName",
    "item": "ChangeItem",
    # The document header (table 5)
    "documentHeader": f"DocumentHeader {_ON_HEADER}",
    "fileName": "FileName",
    "sourceDesc": "SourceDesc",
    "author": "Author sex age",
    "source": "Source type",
    "publisher": "Publisher type",
    "pubName": "PubName type",
    "documentation": "Documentation",
    "profileDesc": "ProfileDesc",
    "langUsage": "LangUsage",
    "language": "Language iso639",
    "textClass": "TextClass catRef",
    "subject": "Subject",
    "domain": "Domain type",
    "subdomain": "Subdomain",
    "particDesc": "ParticDesc",
    "person": "Person age role sex",
    "settingDesc": "SettingDesc",
    "setting": "Setting who",
    "time": "Time",
    "activity": "Activity",
    "locale": "Locale",
    "dataDesc": "DataDesc",
    "primaryData": "PrimaryData loc loctype f.id medium",
    "annotations": "AnnotationEntries",
    "annotation": "AnnotationEntry loc loctype f.id",
    TEXT: "TextRun",
}


class ElementTerms(NamedTuple):
    element: str
    type: str
    attributes: dict[str, Term]


def _terms(element: str, row: str) -> ElementTerms:
    type_, *own = row.split()
    names = own + ON_ANY_ELEMENT.split()
    return ElementTerms(element, f"graf:{type_}", {name: ATTRIBUTES[name] for name in names})


BY_ELEMENT = {element: _terms(element, row) for element, row in _ELEMENTS.items()}
#: A layer's header uses a space; only the resource header declares one.
SPACE_USAGE = _terms("annotationSpace", "AnnotationSpaceUsage as.id default")
#: For whatever the table lacks, and for what an item holds beyond its plain form.
MARKUP = _terms("", "Markup")
BY_TYPE = {terms.type: terms for terms in (*BY_ELEMENT.values(), SPACE_USAGE, MARKUP)}
