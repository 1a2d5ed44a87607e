version: 1
description: gold.example is a premium name at 500.00 USD a year. A create that does not state that fee is refused.
registries:
  gtld:
    prices:
      premium:
        gold.example: {create: 500.00, renew: 500.00, transfer: 500.00}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
expect:
  - description: The client checks gold.example, and then registers it
    order:
      - {command: "domain:check", name: gold.example, result: 1000}
      - {command: "domain:create", name: gold.example, result: 1000}
  - description: No command leaves out the premium fee, or offers too little
    refusal: [missing_fee, fee_too_low]
    count: 0
