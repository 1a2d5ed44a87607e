version: 1
description: A .br ticket that names ns1.example.net waits, because that server times out until ten seconds after the create.
registries:
  br:
    policy: {registration_delay: 1s, publication_delay: 1s}
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}]
    organizations: [005.506.560/0001-36]
nameservers: {ns1.example.net: queryTimeOut}
timeline:
  - upon: {command: "domain:create", result: 1001, times: 1}
    after: 10s
    do: set_nameserver
    host: ns1.example.net
    status: authoritativeAnswer
expect:
  - description: The client does not take 1001 for a registration, and reads the outcome
    order: [{command: "domain:create", result: 1001}, {command: poll, op: ack, result: 1000}]
  - description: No second ticket is requested
    command: domain:create
    result: 2302
    count: 0
