"""The names that reading and writing CoNLL-U must agree on."""

from graf2rdf.formats.line_files import WRITTEN

LAYER = "conllu"
#: The annotation spaces: of the nodes, of the two kinds of dependency, and of CorefUD's mentions.
NODES, BASIC, ENHANCED, COREFERENCE = "conllu", "ud-basic", "ud-enhanced", "corefud"
#: Labels. `COMMENTS` is for a block of comments that no word follows.
SENTENCE, COMMENTS, MENTION = "sentence", "comments", "mention"
WORD, MULTIWORD, EMPTY = "word", "multiword", "empty"

COLUMNS = tuple("ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC".split())
NO_VALUE = "_"
#: How the features of FEATS (where a name needs it), of MISC and of further columns begin.
FEATS, MISC, COLUMN = "feats.", "misc.", "column."
ENTITY = "Entity"

#: Comments that hold for the rest of their file, so a later document has them as features.
GLOBAL_COLUMNS, GLOBAL_ENTITY = "global.columns", "global.Entity"

#: Of a line: how many columns it has, and the order of DEPS and of the brackets in `Entity`.
WIDTH, DEPS_ORDER, BRACKET_ORDER = (WRITTEN + name for name in ("columns", "deps", "brackets"))
#: Of a sentence: what stands before its first line and after its last, and how the lines between end.
BEFORE, AFTER, LINE_ENDS = (WRITTEN + name for name in ("before", "after", "line-ends"))
