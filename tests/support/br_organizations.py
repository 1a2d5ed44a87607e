"""Commands for the contacts, organizations and ASNs of the br registry."""

CNPJ = "11.222.333/0001-81"
CPF = "111.444.777-35"
DRAFT_CNPJ = "005.506.560/0001-36"  # in the default scenario, like the two handles
HANDLE, OTHER_HANDLE = "BR-ABCD-LACNIC", "BR-XYZW-LACNIC"


def tag(name, content="", /, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{content}</{name}>"


def roles(prefix, **contacts):
    """roles("asn", routing="fan")"""
    return "".join(tag(f"{prefix}:contact", contact, type=role) for role, contact in contacts.items())


def roles_in(reply, prefix):
    return list(zip(reply.all(f"{prefix}:contact/@type"), reply.all(f"{prefix}:contact"), strict=True))


def contact_body(contact_id="dummy", name="Ana Conceição", password=""):
    address = tag("contact:street", "Rua Um, 2") + tag("contact:city", "São Paulo") + tag("contact:cc", "BR")
    return (
        tag("contact:id", contact_id)
        + tag("contact:postalInfo", tag("contact:name", name) + tag("contact:addr", address), type="loc")
        + tag("contact:email", "ana@example.com")
        + tag("contact:authInfo", tag("contact:pw", password))
    )


class Organization:
    """A session's commands about one organization."""

    contact_id = "org1"

    def __init__(self, session, spelled=CNPJ):
        self.session, self.spelled = session, spelled

    def run(self, verb, content=None, more="", **options):
        extension = tag(f"brorg:{verb}", tag("brorg:organization", self.spelled) + more)
        return self.session.run(f"contact:{verb}", content or tag("contact:id", self.contact_id), extension, **options)

    def create(self, more=None, password="", **options):
        body = contact_body(self.contact_id, "Loja Exemplo", password)
        return self.run("create", body, roles("brorg", admin="fan") if more is None else more, **options)

    def info(self):
        return self.run("info")

    def update(self, contact="", **parts):
        """`contact` goes into contact:update. `add`, `rem` and `chg` go into brorg:update."""
        more = "".join(tag(f"brorg:{name}", content) for name, content in parts.items())
        return self.run("update", tag("contact:id", self.contact_id) + contact, more)

    def delete(self):
        return self.run("delete")

    def check(self):
        return check_organizations(self.session, [self.contact_id], [(self.contact_id, self.spelled)])

    def request_domain(self, name="loja.com.br", extension=""):
        servers = "".join(tag("domain:hostAttr", tag("domain:hostName", f"ns{n}.example.net")) for n in (1, 2))
        content = tag("domain:name", name) + tag("domain:ns", servers) + tag("domain:authInfo", tag("domain:pw"))
        holder = tag("brdomain:create", tag("brdomain:organization", self.spelled))
        return self.session.run("domain:create", content, holder + extension)


def check_organizations(session, ids, pairs):
    cds = "".join(tag("brorg:cd", tag("brorg:id", each) + tag("brorg:organization", org)) for each, org in pairs)
    return session.run("contact:check", "".join(tag("contact:id", each) for each in ids), tag("brorg:check", cds))


class Asn:
    """A session's commands about one ASN. The defaults are those of the draft's examples."""

    def __init__(self, session, number=64500):
        self.session, self.number = session, number

    def run(self, verb, content="", **options):
        return self.session.run(f"asn:{verb}", tag("asn:number", self.number) + content, **options)

    def create(self, organization=HANDLE, contacts=None, lines="", **options):
        contacts = roles("asn", routing="fan", security="hkk") if contacts is None else contacts
        return self.run("create", tag("asn:organization", organization) + contacts + lines, **options)

    def info(self):
        return self.run("info")

    def update(self, more="", **parts):
        return self.run("update", "".join(tag(f"asn:{name}", content) for name, content in parts.items()) + more)

    def renew(self, current, years=None):
        return self.run("renew", tag("asn:curExpDate", current) + (tag("asn:period", years, unit="y") if years else ""))

    def transfer(self, op):
        return self.run("transfer", op=op)


def fields(reply, path):
    """The children of one element, by local name."""
    (element,) = reply.find(path)
    return {child.tag.rpartition("}")[2]: child.text for child in element}
