"""How much time and memory a piece of work may take, and stopping it cleanly."""
