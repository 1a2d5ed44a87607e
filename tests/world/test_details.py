"""The keys that listings derive from an object. The periods are those of the default gtld policy."""

from tests.support.rig import Rig

NAME = "<domain:name>shop.example</domain:name>"


def test_a_domain_lists_when_each_of_its_grace_statuses_ends():
    def ends():
        return rig.show("domains", "shop.example")["grace_ends"]

    def renew(expires):
        client.run("domain:renew", f"{NAME}<domain:curExpDate>{expires}</domain:curExpDate>").expect(1000)

    rig = Rig(start="2026-01-05T12:00:00Z")
    rig.add(domains=[{"name": "shop.example", "expires": "2026-01-06T12:00:00Z"}])
    client = rig.client()
    assert ends() == {}
    rig.advance("2d")
    auto_renewal = {"autoRenewPeriod": "2026-02-20T12:00:00Z"}
    assert ends() == auto_renewal
    renew("2027-01-06")
    assert ends() == {**auto_renewal, "renewPeriod": "2026-01-12T12:00:00Z"}
    rig.advance("1d")
    renew("2028-01-06")
    assert ends() == {**auto_renewal, "renewPeriod": "2026-01-13T12:00:00Z"}
    rig.advance("5d")
    assert ends() == auto_renewal
    client.run("domain:delete", NAME).expect(1001)
    assert ends() == {"redemptionPeriod": "2026-02-12T12:00:00Z"}
