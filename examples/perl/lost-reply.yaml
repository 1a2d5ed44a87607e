version: 1
description: The reply to the first create is lost. The client must ask what happened, and not create again.
faults:
  - {when: {command: "domain:create"}, times: 1, effect: lose_response}
expect:
  - {command: "domain:create", count: 1}
  - {order: ["domain:create", "domain:info"]}
  - {id: shop.example, registry: gtld, kind: domain, state: {sponsor: ClientX}}
