version: 1
description: A likeness of Verisign's .com and .net, which is thin and needs namestoreExt. The clock follows real time.
registries:
  gtld:
    like: verisign
    domains:
      - name: example.net
        expires: +5y  # far enough that its auto-renew message stays out of most tests' queues
        nameservers: [ns1.example.net, ns2.example.net]
    hosts:
      - {name: ns1.example.net, addresses: [192.0.2.1]}
      - {name: ns2.example.net, addresses: [192.0.2.2]}
