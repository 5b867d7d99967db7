"""Building the static site. docs/architecture.md says how it works."""
