version: 1
description: Replies come in pieces or late, and one domain command in ten loses its connection.
seed: 1
faults:  # the first that fires is the only one
  - {when: "domain:*", probability: 0.05, effect: reset}
  - {when: "domain:*", probability: 0.05, effect: truncate}
  - {probability: 0.1, effect: delay, by: 300ms}
  - {when: {command: [connect, "*"]}, effect: split, size: 200}
expect:
  - description: A domain command succeeds
    command: domain:*
    result: [1000, 1001]
  - description: No create is sent for a name that exists
    command: domain:create
    result: 2302
    count: 0
