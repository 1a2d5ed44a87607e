version: 1
description: A request for an AS number gets 1001, and is denied by poll ten seconds later.
registries:
  br:
    policy: {review: ["asn:create"], review_after: 10s, review_outcome: deny}
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}]
    organizations: [005.506.560/0001-36, BR-ABCD-LACNIC, BR-XYZW-LACNIC]
expect:
  - description: The client does not take 1001 for an allocation, and reads the outcome
    order: [{command: "asn:create", result: 1001}, {command: poll, op: ack, result: 1000}]
  - description: The client does not work on a number that it never got
    command: ["asn:update", "asn:renew"]
    result: [2303, 2304]
    count: 0
