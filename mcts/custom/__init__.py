"""Games written as ordinary Python classes, OpenSpiel's among them."""
