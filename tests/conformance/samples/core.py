"""Valid frames that between them use every element and attribute of each namespace, in every place it may stand.

To put another namespace under test, write its frames and add it to FRAMES, or to the table of a file beside this one.
The coverage test names what is missing.
Fragments carry no prefix, so they take the namespace of the payload that they are put in.
"""

URN = "urn:ietf:params:xml:ns:"
EPP = URN + "epp-1.0"
DOMAIN = URN + "domain-1.0"
HOST = URN + "host-1.0"
CONTACT = URN + "contact-1.0"
SECDNS = URN + "secDNS-1.1"
RGP = URN + "rgp-1.0"
CHANGE_POLL = URN + "changePoll-1.0"

TIME = "2026-01-05T12:00:00.0Z"
NAME = "<name>shop.example</name>"
ROID = "<roid>A1-SIM</roid>"
PERIOD = '<period unit="y">2</period>'
EXPIRES = f"<exDate>{TIME}</exDate>"
CREATED = f"<crDate>{TIME}</crDate>"
REASON = '<reason lang="en">Taken</reason>'
HISTORY = f"<clID>ClientX</clID><crID>ClientY</crID>{CREATED}<upID>ClientX</upID><upDate>{TIME}</upDate>"
TRANSFERRED = f"<trDate>{TIME}</trDate>"
TRANSFER = (
    "<trStatus>pending</trStatus>"
    f"<reID>ClientY</reID><reDate>{TIME}</reDate><acID>ClientX</acID><acDate>{TIME}</acDate>"
)
REVIEW = f'<paTRID><clTRID xmlns="{EPP}">c-1</clTRID><svTRID xmlns="{EPP}">s-1</svTRID></paTRID><paDate>{TIME}</paDate>'
STATUS = '<status s="clientUpdateProhibited" lang="en">Locked</status>'
SIGNATURE_LIFE = "<maxSigLife>86400</maxSigLife>"
DS_FIELDS = "<keyTag>7</keyTag><alg>13</alg><digestType>2</digestType><digest>C0FFEE</digest>"
DNSKEY = "<keyData><flags>257</flags><protocol>3</protocol><alg>13</alg><pubKey>a2V5</pubKey></keyData>"
FOREIGN = f'<delete xmlns="{HOST}">{NAME}</delete>'  # fills a wildcard that wants a known element
AUTHORIZATIONS = [
    '<authInfo><pw roid="C1-SIM">open sesame</pw></authInfo>',
    f"<authInfo><ext>{FOREIGN}</ext></authInfo>",
]


def frame(body):
    return f'<epp xmlns="{EPP}">{body}</epp>'


def element(namespace, name, body, attributes=""):
    return f'<{name} xmlns="{namespace}" {attributes}>{body}</{name}>'


def command(namespace, verb, body):
    operation = 'op="request"' if verb == "transfer" else ""
    return frame(f"<command><{verb} {operation}>{element(namespace, verb, body)}</{verb}></command>")


def success(body):
    return frame(
        f'<response><result code="1000"><msg>Done</msg></result>{body}<trID><svTRID>s-1</svTRID></trID></response>'
    )


def response(namespace, name, body):
    return success(f"<resData>{element(namespace, name, body)}</resData>")


def command_extension(*payload):
    return frame(f"<command><delete>{FOREIGN}</delete><extension>{element(*payload)}</extension></command>")


def response_extension(*payload):
    return success(f"<extension>{element(*payload)}</extension>")


def envelope_frames():
    services = f"<objURI>{DOMAIN}</objURI><svcExtension><extURI>{RGP}</extURI></svcExtension>"
    options = "<version>1.0</version><lang>en</lang>"
    for access, retention, expiry in [
        ("all", "business", f"<absolute>{TIME}</absolute>"),
        ("none", "indefinite", "<relative>P1Y</relative>"),
        ("null", "legal", "<relative>P1Y</relative>"),
        ("other", "none", "<relative>P1Y</relative>"),
        ("personal", "stated", "<relative>P1Y</relative>"),
        ("personalAndOther", "stated", "<relative>P1Y</relative>"),
    ]:
        yield frame(f"""
            <greeting>
              <svID>A registry</svID><svDate>{TIME}</svDate><svcMenu>{options}{services}</svcMenu>
              <dcp>
                <access><{access}/></access>
                <statement>
                  <purpose><admin/><contact/><other/><prov/></purpose>
                  <recipient><other/><ours><recDesc>Escrow</recDesc></ours><public/><same/><unrelated/></recipient>
                  <retention><{retention}/></retention>
                </statement>
                <expiry>{expiry}</expiry>
              </dcp>
            </greeting>""")
    yield frame("<hello/>")
    yield frame(f"<extension>{FOREIGN}</extension>")
    for body in [
        f"""<login>
              <clID>ClientX</clID><pw>old-secret</pw><newPW>new-secret</newPW>
              <options>{options}</options><svcs>{services}</svcs>
            </login>""",
        "<logout/>",
        '<poll op="ack" msgID="12"/>',
        f'<transfer op="query">{FOREIGN}</transfer>',
        *(f"<{verb}>{FOREIGN}</{verb}>" for verb in ["check", "create", "delete", "info", "renew", "update"]),
    ]:
        yield frame(f"<command>{body}<extension>{FOREIGN}</extension><clTRID>c-1</clTRID></command>")
    yield frame(f"""
        <response>
          <result code="2306">
            <msg lang="en">Refused</msg>
            <value>{NAME}</value>
            <extValue><value>{NAME}</value>{REASON}</extValue>
          </result>
          <msgQ count="2" id="12"><qDate>{TIME}</qDate><msg lang="pt">Aviso <code>1</code></msg></msgQ>
          <resData>{FOREIGN}</resData>
          <extension>{FOREIGN}</extension>
          <trID><clTRID>c-1</clTRID><svTRID>s-1</svTRID></trID>
        </response>""")


def named_object_frames(namespace):
    yield command(namespace, "check", NAME)
    yield command(namespace, "delete", NAME)
    yield response(namespace, "chkData", f'<cd><name avail="0">shop.example</name>{REASON}</cd>')
    yield response(namespace, "panData", f'<name paResult="1">shop.example</name>{REVIEW}')


def domain_frames():
    registrant = "<registrant>jd1234</registrant>"
    contact = '<contact type="tech">sh8013</contact>'
    name_servers = [
        "<ns><hostObj>ns.shop.example</hostObj></ns>",
        '<ns><hostAttr><hostName>ns.shop.example</hostName><hostAddr ip="v4">192.0.2.1</hostAddr></hostAttr></ns>',
    ]
    yield from named_object_frames(DOMAIN)
    for ns, auth in zip(name_servers, AUTHORIZATIONS, strict=True):
        lists = ns + contact + STATUS
        yield command(DOMAIN, "info", f'<name hosts="sub">shop.example</name>{auth}')
        yield command(DOMAIN, "create", NAME + PERIOD + ns + registrant + contact + auth)
        yield command(DOMAIN, "transfer", NAME + PERIOD + auth)
        yield command(DOMAIN, "update", f"{NAME}<add>{lists}</add><rem>{lists}</rem><chg>{registrant}{auth}</chg>")
        links = f"{registrant}{contact}{ns}<host>ns.shop.example</host>"
        yield response(DOMAIN, "infData", NAME + ROID + STATUS + links + HISTORY + EXPIRES + TRANSFERRED + auth)
    yield command(DOMAIN, "update", f"{NAME}<chg><authInfo><null/></authInfo></chg>")
    yield command(DOMAIN, "renew", f"{NAME}<curExpDate>2027-01-05</curExpDate>{PERIOD}")
    yield response(DOMAIN, "creData", NAME + CREATED + EXPIRES)
    yield response(DOMAIN, "renData", NAME + EXPIRES)
    yield response(DOMAIN, "trnData", NAME + TRANSFER + EXPIRES)


def host_frames():
    address = '<addr ip="v6">2001:db8::1</addr>'
    yield from named_object_frames(HOST)
    yield command(HOST, "info", NAME)
    yield command(HOST, "create", NAME + address)
    yield command(HOST, "update", f"{NAME}<add>{address}{STATUS}</add><rem>{address}{STATUS}</rem><chg>{NAME}</chg>")
    yield response(HOST, "creData", NAME + CREATED)
    yield response(HOST, "infData", NAME + ROID + STATUS + address + HISTORY + TRANSFERRED)


def contact_frames():
    who = "<id>ana1</id>"
    particulars = """
        <postalInfo type="loc">
          <name>Ana Conceição</name><org>Loja</org>
          <addr><street>Rua Um, 2</street><city>Recife</city><sp>PE</sp><pc>50000-000</pc><cc>BR</cc></addr>
        </postalInfo>
        <voice x="12">+55.8155550100</voice><fax x="13">+55.8155550101</fax><email>ana@shop.example</email>"""
    disclose = """
        <disclose flag="0"><name type="int"/><org type="loc"/><addr type="int"/><voice/><fax/><email/></disclose>"""
    for auth in AUTHORIZATIONS:
        everything = particulars + auth + disclose
        yield command(CONTACT, "info", who + auth)
        yield command(CONTACT, "transfer", who + auth)
        yield command(CONTACT, "create", who + everything)
        yield command(CONTACT, "update", f"{who}<add>{STATUS}</add><rem>{STATUS}</rem><chg>{everything}</chg>")
        yield response(CONTACT, "infData", who + ROID + STATUS + particulars + HISTORY + TRANSFERRED + auth + disclose)
    yield command(CONTACT, "check", who)
    yield command(CONTACT, "delete", who)
    yield response(CONTACT, "chkData", f'<cd><id avail="0">ana1</id>{REASON}</cd>')
    yield response(CONTACT, "creData", who + CREATED)
    yield response(CONTACT, "trnData", who + TRANSFER)
    yield response(CONTACT, "panData", f'<id paResult="0">ana1</id>{REVIEW}')


def secdns_frames():
    for record in [f"<dsData>{DS_FIELDS}{DNSKEY}</dsData>", DNSKEY]:
        changes = f"<rem>{record}</rem><add>{SIGNATURE_LIFE}{record}</add><chg>{SIGNATURE_LIFE}</chg>"
        yield command_extension(SECDNS, "create", SIGNATURE_LIFE + record)
        yield command_extension(SECDNS, "update", changes, 'urgent="true"')
        yield response_extension(SECDNS, "infData", SIGNATURE_LIFE + record)
    yield command_extension(SECDNS, "update", "<rem><all>true</all></rem>")


def rgp_frames():
    report = f"""
        <report>
          <preData>Before</preData><postData>After</postData><delTime>{TIME}</delTime><resTime>{TIME}</resTime>
          <resReason lang="en">A <em>mistake</em></resReason><statement lang="en">True</statement><other>No</other>
        </report>"""
    yield command_extension(RGP, "update", f'<restore op="report">{report}</restore>')
    for name in ["infData", "upData"]:
        yield response_extension(RGP, name, '<rgpStatus s="pendingRestore" lang="en">Report due</rgpStatus>')


def change_poll_frames():
    change = f"""
        <operation op="sync">custom</operation><date>{TIME}</date><svTRID>s-1</svTRID><who>Support</who>
        <caseId type="custom" name="court">42</caseId>{REASON}"""
    yield response_extension(CHANGE_POLL, "changeData", change, 'state="before"')


# eppcom-1.0 declares no elements: its types are tried wherever these namespaces use them.
FRAMES = {
    EPP: envelope_frames,
    DOMAIN: domain_frames,
    HOST: host_frames,
    CONTACT: contact_frames,
    SECDNS: secdns_frames,
    RGP: rgp_frames,
    CHANGE_POLL: change_poll_frames,
}
