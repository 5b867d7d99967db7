"""The five routes of the classic single-file demo."""
