version: 1
description: The registry is down for half an hour and answers 2500. Each attempt takes ten minutes off the wait.
registries:
  gtld:
    policy:
      maintenance: [{from: +0s, until: +30m}]
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
timeline:
  - {upon: {result: 2500}, do: advance_clock, by: 10m}
expect:
  - description: The client comes back until it can log in
    order: [{result: 2500}, {command: login, result: 1000}]
