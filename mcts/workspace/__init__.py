"""One game with its searches, and the commands on it."""
