"""A parameter that is not understood is refused, because the answer would look as if it had been obeyed."""

import re

EXAMPLES = {"registry": "gtld", "kind": "domains", "id": "example.net", "zone": "net"}


def test_every_route_refuses_an_unknown_parameter_but_not_a_cache_buster(server):
    paths = server.get("/openapi.json")["paths"]
    assert {"/v1/report", "/v1/snapshot", "/v1/actions/reset"} <= paths.keys()
    epoch = server.get("/v1/journal")["epoch"]
    for template, methods in paths.items():
        path = re.sub(r"\{(\w+)}", lambda found: EXAMPLES[found[1]], template)
        for method in map(str.upper, methods):
            answer = server.request(method, f"{path}?clinet=ClientX")
            assert (answer.status, answer.json["field"]) == (400, "clinet"), path
            if method == "GET":
                assert server.request(method, f"{path}?_=1766620800").status == 200, path
    assert server.get("/v1/journal")["epoch"] == epoch, "a refused action has run"


def test_a_filter_that_another_route_has_is_refused_too(server):
    assert server.request("GET", "/v1/snapshot?registry=gtld").status == 400
    assert server.request("GET", "/?utm_source=wiki").status == 200
