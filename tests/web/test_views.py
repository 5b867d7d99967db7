"""Read-only views, forks and differences."""

import re

import pytest


def routes(api, method, prefix):
    paths = api.get("/openapi.json")["paths"]
    found = [
        path.removeprefix("/api/v1") for path in paths if method in paths[path] and prefix in path
    ]
    return [re.sub(r"\{(k|action)\}", "1", path) for path in found]


def test_a_view_reads_everything_and_never_shows_the_id(api):
    api.post(f"{(path := api.create('gridworld'))}/iterate", {"iterations": 20})
    summary = api.get(path)
    extra = {"find": "?event=terminal_reached", "difference": f"?other={summary['view_id']}"}
    reading = routes(api, "get", "/views/")
    assert len(reading) > len(routes(api, "get", "/workspaces/")) > 10
    for route in reading:
        response = api.client.get(
            "/api/v1"
            + route.format(view_id=summary["view_id"])
            + extra.get(route.split("/")[-1], "")
        )
        assert response.status_code == 200
        assert summary["id"] not in response.text + str(response.headers)


def test_a_view_id_is_refused_by_every_route_that_changes_its_workspace(api):
    api.post(f"{(path := api.create(moves=[0]))}/step")
    view, before = api.get(path)["view_id"], api.everything(path)
    bodies = {
        "iterate": {"iterations": 1},
        "apply-move": {"action": 4},
        "revert": {"revision": 0},
        "cursor": {"ply": 0, "iteration": 0},
    }
    changing = [
        (method, route)
        for method in ("post", "put", "delete")
        for route in routes(api, method, "/workspaces/")
    ]
    assert len(changing) == 8
    for method, route in changing:
        for address in (
            route.format(id=view),
            route.format(id=view).replace("workspaces", "views"),
        ):
            response = api.client.open(
                f"/api/v1{address}", method=method, json=bodies.get(route.split("/")[-1])
            )
            assert response.status_code in (404, 405)
    assert api.everything(path) == before
    assert api.get(f"/views/{view}/cursor")["cursor"] is None


def test_a_fork_is_a_copy_that_goes_its_own_way(api):
    api.post(f"{(path := api.create())}/iterate", {"iterations": 20})
    copy = "/workspaces/" + api.post(f"/views/{api.get(path)['view_id']}/fork", status=201)["id"]
    assert api.get(f"{copy}/tree") == api.get(f"{path}/tree")
    api.post(f"{copy}/step")
    assert api.get(path)["iterations"] == 20


@pytest.mark.parametrize(
    "search",
    [
        {"c": 0.2},
        {"expansion": "all"},
        {"rollouts": 2},
        {"solver": True},
        {"final_move": "mean"},
        {"value_range": "unit", "c": 2**-0.5},
    ],
)
@pytest.mark.slow
def test_the_difference_is_the_first_iteration_that_goes_otherwise(api, search):
    paths = (
        api.create("nim", params={"chips": 9}),
        api.create("nim", params={"chips": 9}, search=search),
    )
    courses = []
    for path in paths:
        records = [api.post(f"{path}/step") for _ in range(80)]
        low = 0 if api.get(path)["search"]["value_range"] == "unit" else -1
        courses.append(
            [
                (
                    r["selection"]["path"],
                    r["expansion"],
                    (r["simulation"]["returns"][0] - low) / (1 - low),
                )
                for r in records
            ]
        )
    first = next((k for k, (a, b) in enumerate(zip(*courses, strict=True), 1) if a != b), None)
    assert api.get(f"{paths[0]}/difference", other=api.get(paths[1])["view_id"]) == {
        "iteration": first,
        "compared": 80,
    }
    assert (
        "different positions"
        in api.get(f"{paths[0]}/difference", 400, other=api.get(api.create())["view_id"])["error"][
            "message"
        ]
    )
