version: 1
description: Every reply is legal XML in another style, with other prefixes, CDATA, true for 1 and other date forms.
faults:
  - {when: {command: [connect, "*"]}, effect: restyle}
expect:
  - description: The client understands enough to log in, work on a domain and log out
    order: [{command: login, result: 1000}, {command: "domain:*", result: [1000, 1001]}, logout]
  - description: No create is sent for a name that exists
    command: domain:create
    result: 2302
    count: 0
