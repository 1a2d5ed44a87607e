version: 1
description: ClientY has asked for ClientX's example.net. The request is in the poll queue, and silence approves it in five days.
registries:
  gtld:
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.net, ns2.example.net]
    domains: [{name: example.net, nameservers: [ns1.example.net, ns2.example.net]}]
timeline:
  - at: +0s
    do: send_command
    client: ClientY
    fit: true
    frame: |
      <epp xmlns="urn:ietf:params:xml:ns:epp-1.0"><command><transfer op="request">
        <transfer xmlns="urn:ietf:params:xml:ns:domain-1.0">
          <name>example.net</name><authInfo><pw>2fooBAR</pw></authInfo>
        </transfer>
      </transfer></command></epp>
expect:
  - description: ClientX reads the request
    command: poll
    client: ClientX
    result: 1301
  - {empty_queue: true, client: ClientX}
