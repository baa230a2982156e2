"""An Oxigraph store on disk, with one named graph for each document."""
