"""Other programs' searches: recording, reading and checking them."""
