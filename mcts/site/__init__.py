"""Building the static site. docs/design/architecture.md says how it works."""
