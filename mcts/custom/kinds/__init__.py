"""Adapters from other libraries' games to the one protocol that `UserRules` calls, a file each."""
