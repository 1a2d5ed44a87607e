version: 1
description: Google Registry, with ClientX's example.app, the premium name rich.example and the reserved label nic.
registries:
  gtld:
    like: google
    prices:
      premium:
        rich.example: {create: 100.00, renew: 100.00, transfer: 100.00}
    reserved: [nic]
    domains:
      - {name: example.app, expires: +5y, nameservers: [ns1.example.app, ns2.example.app]}
    hosts:
      - {name: ns1.example.app, addresses: [192.0.2.1]}
      - {name: ns2.example.app, addresses: [192.0.2.2]}
      - ns1.example.net
      - ns2.example.net
