version: 1
description: example.net expired yesterday and is in redemption. Getting it back takes a restore request and a report.
registries:
  gtld:
    policy: {auto_renew: false}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, expires: -1d, nameservers: [ns1.example.net, ns2.example.net]}]
expect:
  - description: example.net is restored
    id: example.net
    state: {statuses: [ok]}
