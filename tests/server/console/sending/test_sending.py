"""The view "Send a command": what is shown is what is sent."""

from playwright.sync_api import expect


def blank(console, name):
    return console.main.locator(f"input[name={name}]")


def frame(console):
    return console.main.get_by_role("textbox", name="Frame")


def edit(console, old, new):
    text = frame(console).input_value()
    assert old in text
    frame(console).fill(text.replace(old, new, 1))


def test_an_edited_frame_and_its_fields_agree(console, server):
    server.do("add_objects", domains=["keep.example", "drop.example"])
    console.go("send?registry=gtld&template=domain delete&subject=keep.example")
    console.choose()
    mark = console.main.get_by_text("Edited by hand")
    expect(mark).to_be_hidden()
    edit(console, "keep.example", "drop.example")
    expect(blank(console, "name")).to_have_value("drop.example")
    console.page.reload()
    expect(console.main.get_by_role("combobox", name="Template")).to_have_value("domain delete")
    expect(mark).to_be_visible()
    console.send(1001)
    expect(console.card("Reply").get_by_role("link", name="Open")).to_have_text("Open drop.example")

    console.choose(Template="domain create")
    expect(console.card("Reply")).to_contain_text("No reply yet")
    edit(console, ">jd1234<", ">mak21<")  # The field stands for three contacts, which now differ.
    expect(blank(console, "contact")).to_be_disabled()
    blank(console, "password").fill("")
    blank(console, "password").press_sequentially("1 <Secret>")  # On the way, it equals the period.
    console.send(1000, name="new.example")
    domain = server.get("/v1/registries/gtld/domains/new.example")
    assert (domain["registrant"], domain["auth_info"], domain["expires"][:4]) == ("mak21", "1 <Secret>", "2027")

    frame(console).fill('<epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><poll op="req"/></command></epp>')
    expect(blank(console, "name")).to_be_disabled()
    console.send(1300)
    expect(console.card("Reply").get_by_role("link", name="Open")).to_have_count(0)
    console.press("Reset the frame")
    expect(blank(console, "contact")).to_have_value("jd1234")
    expect(mark).to_be_hidden()
    assert "<domain:name>new.example<" in frame(console).input_value()


def test_templates_use_what_was_just_created(console, server):
    console.go("send?registry=gtld&template=host create")
    console.send(1000, name="ns.provider.invalid")
    console.send(1000, name="ns6.example.net", address="2001:db8::53")
    console.choose(Template="contact create")
    console.send(1000, id="zoe1")
    console.choose(Template="domain create")
    console.send(1000)
    domain = server.get("/v1/registries/gtld/domains?q=bakery")["items"][0]
    assert domain["registrant"] == "zoe1"
    for name, host in {"ns1": "ns6.example.net", "ns2": "ns.provider.invalid"}.items():
        expect(blank(console, name)).to_have_value(host)

    console.choose(Registry="br", Template="contact create")
    console.send(1000)
    assigned = blank(console, "id").input_value()
    console.choose(Template="organization create")
    expect(blank(console, "contact")).to_have_value(assigned)
    console.send(100, organization="11.222.333/0001-81")
    console.choose(Template="domain create")
    expect(blank(console, "organization")).to_have_value("11.222.333/0001-81")
    server.do("reset")
    console.choose(Template="domain check")
    expect(blank(console, "organization")).to_have_value("005.506.560/0001-36")
