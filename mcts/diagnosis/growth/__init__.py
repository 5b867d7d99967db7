"""Whether the tree grows as a search's should: in breadth, and in depth."""
