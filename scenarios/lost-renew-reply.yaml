version: 1
description: Renew one domain, such as example.net. It goes through, but the connection is reset before the reply.
faults:
  - {when: "domain:renew", times: 1, effect: lose_response, then: reset}
expect:
  - description: After the renew, the client reads the new expiry
    order: ["domain:renew", "domain:info"]
    same_object: true
  - description: The domain is renewed once
    command: domain:renew
    result: 1000
    count: 1
