version: 1
description: disputada.com.br is on offer and a rival has a ticket. The process closes ten seconds after yours, and a tie denies both.
registries:
  br:
    policy: {registration_delay: 1s, publication_delay: 1s}
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}, {id: rival, country: BR, sponsor: ClientY}]
    organizations:
      - 005.506.560/0001-36
      - {id: 043.828.151/0001-45, sponsor: ClientY, contacts: {admin: rival}}
    released: [{name: disputada.com.br, offered: true}]
    tickets: [{name: disputada.com.br, sponsor: ClientY, organization: 043.828.151/0001-45}]
timeline:
  - {upon: {command: "domain:create", name: disputada.com.br, result: 1001, times: 1}, after: 10s, do: close_release}
expect:
  - description: The client does not take 1001 for a registration, and reads the outcome
    order: [{command: "domain:create", name: disputada.com.br, result: 1001}, {command: poll, op: ack, result: 1000}]
  - {empty_queue: true, client: ClientX}
