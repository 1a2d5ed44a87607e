version: 1
description: A new number waits ten seconds while its holder is verified. The approval comes by poll.
registries:
  enum:
    policy: {review: ["e164:create"], review_after: 10s}
    contacts: [jd1234, sh8013, mak21]
    hosts: [ns1.example.com, ns2.example.com]
expect:
  - description: The client does not take 1001 for a registration, and reads the outcome
    order: [{command: ["e164:create", "domain:create"], result: 1001}, {command: poll, op: ack, result: 1000}]
  - description: Nothing is sent that a waiting number cannot take
    result: [2302, 2304]
    count: 0
