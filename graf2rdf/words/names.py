"""What corpora call things. Names are compared in lower case, and the likelier ones come first."""

WORDS = {*"w word words wordform tok token tokens terminal tx".split()}
SENTENCES = {*"s sent sentence sentences u utt utterance utterances".split()}
PHRASES = {*"NP VP PP AP ADJP ADVP".split()}
#: role -> the features, or the tiers, that play it
ROLES = {
    "form": "form string word token orth surface".split(),
    "lemma": "lemma base lex lexeme lem stem".split(),
    "pos": "upos pos msd tag postag posvalue xpos cpos part_of_speech partofspeech ps sp".split(),
    "relation": "deprel afun relation rel dep role func function".split(),
}
#: These mean a dependency relation even where there is no tree.
SURE_RELATIONS = ("deprel", "afun")
#: The labels of the two edges of a node that stands for a relation.
HEADS, DEPENDENTS = ("governor", "gov", "head"), ("dependent", "dep", "modifier")
#: Labels that say only that there is a relation.
ANY_RELATION = ("dependency", "dep", "relation", "rel", "edge")
#: The features by which a `head` feature may name a word.
NUMBERS = ("id", "ord", "index", "n")
#: The one feature of a tier, whose layer's name says what it is.
TIER_VALUES = ("annotation_value", "value")
#: The features that give a word's place in its sentence.
ORDERS = ("ord", "order")
#: Stands for an annotation's label where a feature's name is expected.
LABEL = "@label"
#: The label of the node over a whole text, whose feature `file` says where the document goes back to.
DOCUMENT, FILE = "document", "file"
#: The tag of a trace, and the value that stands for none.
TRACE, NO_VALUE = "-NONE-", "_"
