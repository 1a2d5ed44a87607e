version: 1
description: ClientX has 25.00 USD, and a year costs 10.00. The second year brings a warning by poll, and the third gets 2104.
registries:
  gtld:
    prices: {create: 10.00, renew: 10.00}
    registrars:
      - {id: ClientX, balance: 25.00, low_balance: 10.00}
      - {id: ClientY}
      - {id: ClientZ}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
expect:
  - description: The client reads the warning that its balance is low
    command: poll
    client: ClientX
    result: 1301
  - {empty_queue: true, client: ClientX}
  - description: The client stops spending at the first 2104, or before it
    result: 2104
    at_most: 1
