"""How compiled code, whose states hold only integers, calls a user's class."""
