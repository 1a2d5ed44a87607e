version: 1
description: The cast of the specifications, so that their examples can be pasted. The clock follows real time.
registries:
  gtld:
    profile: gtld
    contacts:
      - {id: jd1234, roid: JD1234-REP}
      - {id: sh8013, roid: SH8013-REP}
      - {id: mak21, roid: MAK21-REP}
    domains:
      - name: example.net
        expires: +5y  # far enough that its auto-renew message stays out of most tests' queues
        registrant: jd1234
        contacts: {admin: sh8013, tech: sh8013}
        nameservers: [ns1.example.net, ns2.example.net]
    hosts:
      - {name: ns1.example.net, addresses: [192.0.2.1]}
      - {name: ns2.example.net, addresses: [192.0.2.2]}
  br:
    profile: br
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}]
    organizations: [005.506.560/0001-36, BR-ABCD-LACNIC, BR-XYZW-LACNIC]
  enum:
    profile: enum
    contacts:
      - {id: jd1234, roid: JD1234-REP}
      - {id: sh8013, roid: SH8013-REP}
      - {id: mak21, roid: MAK21-REP}
    hosts: [ns1.example.com, ns2.example.com]
