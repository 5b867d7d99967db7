"""One game in progress with its searches: commands, views and storage."""
