"""`python app.py` serves MCTS Lab; a WSGI server imports `app:app`."""

from mcts.cli.serve import serve
from mcts.web.app import create_app

if __name__ == "__main__":
    serve()
else:
    app = create_app()
