version: 1
description: A registrar may hold two sessions. A third login gets 2502.
registries:
  gtld:
    policy: {max_sessions: 2}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
expect:
  - description: The client gives a session back
    order: [{command: login, result: 1000}, logout]
  - description: The client does not keep asking for more sessions
    command: login
    result: 2502
    at_most: 3
