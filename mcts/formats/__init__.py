"""Text in and out: move notations, pictures of a tree, and the saved file."""
