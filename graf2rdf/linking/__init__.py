"""Links annotations to the classes of OLiA, and to the data categories of ISOcat."""
