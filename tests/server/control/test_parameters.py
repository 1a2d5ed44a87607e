"""A parameter that is not understood is refused, because the answer would look as if it had been obeyed."""

import re

EXAMPLES = {"registry": "gtld", "kind": "domains", "id": "example.net", "zone": "net"}
# No parameter could narrow these answers, and released versions took any.
WITH_ONE_ANSWER = ("/v1/info", "/v1/ca.pem", "/v1/clock", "/v1/scenario.schema.json", "/openapi.json")


def test_every_route_refuses_an_unknown_parameter_but_not_a_cache_buster(server):
    paths = server.get("/openapi.json")["paths"]
    assert {"/v1/report", "/v1/snapshot", "/v1/actions/reset"} <= paths.keys()
    epoch = server.get("/v1/journal")["epoch"]
    for template, methods in [each for each in paths.items() if each[0] not in WITH_ONE_ANSWER]:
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


def test_a_route_with_only_one_answer_ignores_parameters(server):
    assert [server.request("GET", f"{path}?t=1766620800").status for path in WITH_ONE_ANSWER] == [200] * 5
