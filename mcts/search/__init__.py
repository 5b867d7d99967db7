"""The search engine. Start reading at phases.py."""
