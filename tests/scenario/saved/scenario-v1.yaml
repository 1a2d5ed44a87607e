# Every key of version 1. Later releases must load this file as it stands: add another, and leave this one alone.
version: 1
description: Every key, in São Paulo and in Tromsø.
seed: 7
clock: {start: 2026-01-05T12:00:00Z, rate: 0}
registries:
  main:
    profile: gtld
    zones: [example, test]
    policy:
      server_id: Saved
      roid_suffix: OLD
      languages: [en, pt]
      idle_timeout: 5m
      max_sessions: 40
      max_login_failures: 4
      max_check: 50
      commands_per_second: 10000
      rate_limit_code: 2306
      maintenance: [{from: +20y, until: +20y1h}]
      name_server_form: hostObj
      min_name_servers: 1
      max_name_servers: 6
      max_addresses: 4
      required_contacts: []
      info_for_others: public
      contact_disclosure: true
      default_period: 1y
      min_period: 1y
      max_period: 9y
      auto_renew: true
      add_grace: 4d
      renew_grace: 4d
      transfer_grace: 4d
      auto_renew_grace: 40d
      redemption_period: 20d
      restore_report_limit: 6d
      pending_delete_period: 4d
      transfer_approval: 4d
      transfer_period: 1y
      transfer_lock: 1d
      clear_auth_info_on_transfer: true
      review: ["domain:update", "host:update", "contact:update"]
      review_after: 3d
      review_outcome: approve
      dnssec_interface: both
      dnssec_algorithms: [8, 13]
      dnssec_digest_types: [2]
      max_dnssec_records: 4
      dnssec_options: [maxSigLife]
    registrars:
      - {id: ClientX, password: foo-BAR2}
      - ClientY
      - id: ClientZ
        password: 012345
        certificate: abababababababababababababababababababababababababababababababab
    idn_tables:
      - {id: nordic, file: nordic.txt, zones: [example]}
      - {id: abc, text: U+0061..U+0063}
    reserved: [nic, www.test]
    generate: {domains: 2}
    contacts:
      - id: owner1
        name: Åse Example
        organization: Eksempel AS
        street: [Storgata 1, Bakgården]
        city: Tromsø
        province: Troms
        postal_code: 0150
        country: NO
        voice: +47.22000010
        fax: +47.22000020
        email: ase@example.com
        auth_info: 000123
        sponsor: ClientX
        roid: OWNER1-OLD
        statuses: [clientDeleteProhibited]
        creator: ClientY
        created: 2020-02-29
        updater: ClientX
        updated: 2024-03-01T09:00:00+01:00
        transferred: -1y
      - spare1
    hosts:
      - {name: ns1.shop.example, addresses: [192.0.2.7, "2001:db8::7"]}
    domains:
      - name: shop.example
        expires: +30d
        registrant: owner1
        contacts: {admin: owner1, tech: [owner1], billing: owner1}
        nameservers: [ns1.shop.example]
        auth_info: 2fooBAR
        ds:
          - {key_tag: 1, algorithm: 13, digest_type: 2, digest: ABABABABABABABABABABABABABABABABABABABABABABABABABABABABABABABAB}
      - {name: blå.example, idn_table: nordic, keys: [{flags: 257, algorithm: 8, public_key: AQPJ////4Q==}]}
      - leaving.example
      - deleted.example
      - {name: renewing.example, expires: +1h}
    messages: [{client: ClientY, text: "Welcome {back}"}]
  br:
    profile: br
    policy:
      categories: {net.br: {holders: [cnpj], documents: [CNPJ]}}
      min_label_length: 3
      max_label_length: 20
      own_organizations_only: false
      dns_pending_limit: 10d
      document_pending_limit: 20d
      registration_delay: 2m
      publication_delay: 2m
      frozen_period: 60d
      release_week: 3
      release_weekday: 2
      release_length: 5d
      max_release_tickets: 10
      reserved_asns: [23456]
      review: ["asn:*", "organization:update", "domain:update"]
      review_after: 3d
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}]
    organizations:
      - id: 005.506.560/0001-36
        name: Loja São João
        responsible: Ana
        contacts: {admin: fan, billing: hkk, member: [hkk]}
      - id: 01234567890
        suspended: true
      - BR-ABCD-LACNIC
    domains:
      - name: loja.com.br
        organization: 005.506.560/0001-36
        auto_renew: true
        holds: [courtOrder]
        nameservers: [{name: ns1.loja.com.br, addresses: [192.0.2.8]}, ns2.example.net]
      - {name: vencida.com.br, expires: +1h}
    released: [antiga.com.br, {name: disputada.com.br, offered: true}]
    tickets:
      - {name: disputada.com.br, number: 500, flags: [1], auto_renew: true}
      - name: ong.org.br
        organization: 005.506.560/0001-36
        documents: srfPending
        nameservers: [ns1.broken.example, ns2.example.net]
    asns:
      - number: AS64500
        organization: BR-ABCD-LACNIC
        contacts: {routing: fan, security: hkk}
        expires: +2y
        as_in: [from AS64501 accept ANY]
        as_out: [to AS64501 announce AS64500]
      - 64501
  enum:
    profile: enum
    policy: {max_naptrs: 5, review: ["e164:create"], review_after: 3d}
    numbers:
      - +442079460001
      - number: +44 20 7946 0002
        naptrs:
          - {order: 10, preference: 20, flags: u, service: E2U+sip, regex: '!^.*$!sip:ana@example.com!'}
          - {flags: s, service: SIP+D2U, replacement: _sip._udp.example.com}
nameservers: {ns1.broken.example: queryRefused}
faults:
  - when: {registry: main, client: ClientX, command: "domain:check", name: "*.example", from: +0s, until: +10y}
    skip: 1
    times: 20
    probability: 0.5
    effect: result
    code: 2400
    message: Try later
  - {when: {command: poll, op: ack, client: ClientY}, times: 2, effect: duplicate_message}
  - {when: {name: 1.test}, effect: disconnect}
  - {when: {name: 2.test}, effect: reset}
  - {when: {name: 3.test}, effect: hang}
  - {when: {name: 4.test}, effect: lose_response, then: reset}
  - {when: {name: 5.test}, effect: delay, by: 1.5s}
  - {when: {name: 6.test}, effect: truncate, keep: 10, then: hang}
  - {when: {name: 7.test}, effect: bad_length, length: 3, then: close}
  - {when: {name: 8.test}, effect: split, size: 9, gap: 1ms}
  - {when: {name: 9.test}, effect: garbage, text: 007}
  - {when: {name: 10.test}, effect: wrong_cltrid}
  - {when: {name: 11.test}, effect: patch, set: {"//domain:name/@avail": 0}, remove: ["//epp:clTRID"]}
  - {when: {name: 12.test}, effect: restyle, styles: [cdata]}
  - {when: {command: connect, from: +30y}, effect: refuse}
  - {when: {command: connect, from: +30y}, effect: bad_certificate, kind: wrong_host}
timeline:
  - {after: 2d, do: set_nameserver, host: ns1.broken.example, status: authoritativeAnswer, domain: ong.org.br}
  - {at: 2026-01-09, do: set_document, registry: br, ticket: 501, status: received, type: CNPJ}
  - {upon: {command: "domain:info", result: 1000, skip: 1, times: 3}, after: 1d, do: queue_message, text: Seen}
  - {after: 1h, do: set_status, kind: domain, id: absent.example, add: [serverHold]}
expect:
  - {description: One create, registry: main, command: "domain:create", result: [1000], count: 1}
  - {command: "domain:check", client: ClientX, at_least: 12, at_most: 100}
  - {order: ["domain:delete", {command: poll, op: req}]}
  - {registry: br, kind: domain, id: ong.org.br, exists: true, state: {sponsor: ClientX}}
  - {empty_queue: true, registry: main, client: ClientY}
