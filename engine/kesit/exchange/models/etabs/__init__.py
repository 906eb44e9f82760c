"""The text models of ETABS: .e2k and .$et."""
