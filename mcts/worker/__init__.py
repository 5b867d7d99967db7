"""The app as the static site runs it: in a Web Worker, under Pyodide."""
