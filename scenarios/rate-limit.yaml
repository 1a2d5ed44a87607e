version: 1
description: A registrar may send five commands a second. More get 2400.
registries:
  gtld:
    policy: {commands_per_second: 5}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
expect:
  - description: A domain command succeeds
    command: domain:*
    result: [1000, 1001]
  - description: The client slows down before ten commands are refused
    result: 2400
    at_most: 9
