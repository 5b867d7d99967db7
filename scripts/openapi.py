"""Print the OpenAPI document, from which `npm run check` makes the page's types."""

from mcts.web.app import create_app
from mcts.web.options import Options

app = create_app(Options(database="sqlite://"))
print(app.test_client().get("/api/v1/openapi.json").text)
