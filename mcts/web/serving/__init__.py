"""Running the app under waitress: sockets, threads and the pacing of long runs."""
