version: 1
description: A customer of ClientY wants to move to ClientX.
registries:
  gtld:
    profile: gtld
    contacts: [{id: owner, sponsor: ClientY}]
    domains:
      - {name: moving.example, sponsor: ClientY, registrant: owner, created: -1y, expires: +1y, auth_info: 2foo-BAR-move}
expect:
  - {command: "domain:transfer", op: request, count: 1}
