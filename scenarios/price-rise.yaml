version: 1
description: A create costs 10.00 USD a year until just after the first domain check, and 25.00 from then on.
registries:
  gtld:
    prices: {create: 10.00}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
timeline:
  - {upon: {command: "domain:check", result: 1000, times: 1}, do: set_prices, create: 25.00}
expect:
  - description: The create states the fee that was quoted, is refused, and the client asks for the new price
    order: [{command: "domain:create", refusal: fee_too_low}, {command: "domain:check", result: 1000}]
    same_object: true
  - description: The old fee is not offered a second time
    refusal: fee_too_low
    at_most: 1
