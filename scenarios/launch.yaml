version: 1
description: Apply for acme.example in sunrise against a rival, register brand.example under claims, then any name in the open phase.
registries:
  gtld:
    zones: [example]
    # Phases last hours, so that a notice which a client dates by its own clock is still good after a jump.
    phases:
      - {phase: sunrise, until: +1h, applications: true}
      - {phase: claims, until: +3h}
    claims: [acme, brand]
    reserved: [nic]
    tokens: [{token: abc123, name: nic.example}]
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
timeline:
  - at: +0s
    do: send_command
    client: ClientY
    fit: true
    frame: |
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command>
        <create><create xmlns="urn:ietf:params:xml:ns:domain-1.0">
          <name>acme.example</name><authInfo><pw>2fooBAR</pw></authInfo>
        </create></create>
        <extension><create xmlns="urn:ietf:params:xml:ns:launch-1.0">
          <phase>sunrise</phase><codeMark><code>rival</code></codeMark>
        </create></extension>
      </command></epp>
  # Ten seconds after the client applies, sunrise is over and the rival has won.
  - {upon: {command: "domain:create", name: acme.example, result: 1001, times: 1}, after: 10s, do: advance_clock, by: 1h}
  - {upon: {command: "domain:create", name: acme.example, result: 1001, times: 1}, after: 1h10s, do: award_application, id: APP-1}
  - {upon: {command: "domain:create", name: brand.example, result: 1000, times: 1}, do: advance_clock, by: 2h}
expect:
  - description: The client does not take 1001 for a registration, and reads the outcome
    order: [{command: "domain:create", name: acme.example, result: 1001}, {command: poll, op: ack, result: [1000, 1300]}]
  - {empty_queue: true, client: ClientX}
  - description: It checks brand.example, registers it with a notice, and then registers a name in the open phase
    order:
      - {command: "domain:check", name: brand.example, result: 1000}
      - {command: "domain:create", name: brand.example, result: 1000, until: +3h}
      - {command: "domain:create", result: 1000}
  - description: No command lacks its mark or notice, or names the wrong phase
    refusal: [missing_mark, missing_claims_notice, missing_launch_extension, wrong_phase]
    count: 0
