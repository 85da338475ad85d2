"""One module for each format. `recognise` tells which one a file has."""
