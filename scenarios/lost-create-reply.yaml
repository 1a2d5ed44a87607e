version: 1
description: The first domain create goes through, but the connection drops before the reply.
faults:
  - {when: "domain:create", times: 1, effect: lose_response}
expect:
  - description: After the create, the client asks what became of the name
    order: ["domain:create", {command: ["domain:info", "domain:check"]}]
    same_object: true
  - description: No create is sent for a name that exists
    command: domain:create
    result: 2302
    count: 0
