"""Other people's programs, run in processes of their own and asked for moves."""
