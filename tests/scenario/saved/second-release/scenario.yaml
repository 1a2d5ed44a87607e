# Later releases must load this file as it stands: add another, and leave this one alone.
version: 1
description: Operators, money, a launch and credentials
seed: 11
clock: {start: 2026-01-05T12:00:00Z, rate: 0}
registries:
  own:
    like: operator.yaml
    policy: {max_name_servers: 5}
    prices:
      zones: {test: {create: 5.00}}
      premium: {gold.example: {create: 500.00, class: gold}}
    registrars:
      - {id: ClientX, balance: 200.00, credit_limit: 50.00, low_balance: 180.00}
      - {id: ClientY, balance: 100.00, name: Registrar Y, url: "https://y.example"}
    reserved: [nic]
    tokens: [{token: spent123, name: first.example}, {token: fresh123, name: second.example}]
    contacts: [owner1]
    hosts: [ns1.example.net, {name: ns1.shop.example, addresses: [192.0.2.7]}]
    domains:
      - {name: shop.example, registrant: owner1, nameservers: [ns1.shop.example], expires: +1y}
      - {name: locked.example, statuses: [serverUpdateProhibited]}
      - leaving.example
      - deleted.example
  # Here an operator's switches are set back, and one that is on by default is off.
  lenient:
    like: operator.yaml
    policy:
      names: {upper_case: true}
      private_addresses: true
      rename_external_hosts: true
      domain_lock_covers_hosts: false
      empty_auth_info: true
      contact_disclosure: true
      periods_in_months: true
      other_transfer_periods: true
      fee_above_price: accept
    hosts: [ns1.example.net]
    domains: [{name: shop.example, expires: +1y}, {name: locked.example, statuses: [serverUpdateProhibited]}]
  launch:
    zones: [example]
    policy:
      secure_auth_info: true
      auth_info_at_create: true
      min_auth_info_bits: 20
      password_lifetime: 400d
      login_events: [{type: custom, name: notice, text: Be careful}]
    phases:
      - {phase: landrush, until: +10d, applications: true}
      - {phase: claims, until: +100d}
    claims: [brand]
    registrars: [{id: ClientX, balance: 100.00}, {id: ClientY, balance: 100.00}]
  com:
    like: verisign
    domains: [{name: shop.com, expires: +1y}]
  app:
    like: google
    policy: {private_addresses: true}
    domains: [shop.app]
  br:
    like: registrobr
    policy: {release_flags: [1, 2]}
    contacts: [{id: fan, country: BR}]
    organizations: [{id: 005.506.560/0001-36, contacts: {admin: fan}}]
    domains: [{name: loja.com.br, organization: 005.506.560/0001-36}]
    released: [antiga.com.br]
  enum:
    numbers: ["+442079460001"]
nameservers: {ns1.broken.example: queryRefused}
faults:
  - {when: {registry: own, command: "domain:check", name: flaky.example}, times: 2, effect: result, code: 2400}
timeline:
  - {after: 2d, do: set_nameserver, host: ns1.broken.example, status: authoritativeAnswer}
  - {upon: {registry: own, command: "domain:delete", times: 1}, after: 1d, do: deposit, registry: own, amount: 7.00}
expect:
  - {registry: own, refusal: reserved, count: 1}
  - {registry: launch, command: "domain:create", result: 1001, at_least: 2}
