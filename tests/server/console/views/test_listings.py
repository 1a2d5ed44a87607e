"""The listings `pending` and `lines`."""

from tests.support import br


def test_pending_has_what_review_can_decide(server):
    path = "/v1/registries/gtld/pending"
    assert server.get(path)["items"] == []
    content = "<contact:id>mak21</contact:id><contact:authInfo><contact:pw>2fooBAR</contact:pw></contact:authInfo>"
    server.client("ClientY").run("contact:transfer", content, op="request").expect(1001)
    (item,) = server.get(path)["items"]
    assert (item["kind"], item["id"], item["transfer"]["gaining"]) == ("contact", "mak21", "ClientY")
    assert server.get(f"{path}/mak21") == item
    server.do("review", kind=item["kind"], id=item["id"], approve=True)
    assert server.request("GET", f"{path}/mak21").status == 404


def test_a_line_has_the_tickets_of_equivalent_names_in_order(server):
    tickets = [
        {"name": "ação.org.br", "number": 9, "organization": br.RIVAL},
        {"name": "outra.org.br", "number": 10},
        {"name": "a-cao.org.br", "number": 11, "organization": br.COMPANY},
    ]
    server.do("add_objects", registry="br", organizations=[br.RIVAL], tickets=tickets)
    line = server.get("/v1/registries/br/lines/acao.org.br")
    assert ([each["number"] for each in line["tickets"]], line["domain"], line["released"]) == ([9, 11], None, None)
    assert server.get("/v1/registries/br/lines")["total"] == 2
    assert server.request("GET", "/v1/registries/br/lines/not..a..name").status == 404
