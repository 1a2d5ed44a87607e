version: 1
description: A first lesson for student01 to student10. Each registers, delegates, locks and renews a name, and passes alone.
registries:
  gtld:
    policy: {idle_timeout: 0s}    # Sessions stay open while the teacher talks.
    registrars:
      - {id: student01, password: Change-me-01, balance: 100}
      - {id: student02, password: Change-me-02, balance: 100}
      - {id: student03, password: Change-me-03, balance: 100}
      - {id: student04, password: Change-me-04, balance: 100}
      - {id: student05, password: Change-me-05, balance: 100}
      - {id: student06, password: Change-me-06, balance: 100}
      - {id: student07, password: Change-me-07, balance: 100}
      - {id: student08, password: Change-me-08, balance: 100}
      - {id: student09, password: Change-me-09, balance: 100}
      - {id: student10, password: Change-me-10, balance: 100}
      - {id: teacher, password: Change-me-00}
    hosts:    # The console's template for a new domain names these two.
      - {name: ns1.example.net, sponsor: teacher}
      - {name: ns2.example.net, sponsor: teacher}
    contacts:
      - {id: student01-c, sponsor: student01}
      - {id: student02-c, sponsor: student02}
      - {id: student03-c, sponsor: student03}
      - {id: student04-c, sponsor: student04}
      - {id: student05-c, sponsor: student05}
      - {id: student06-c, sponsor: student06}
      - {id: student07-c, sponsor: student07}
      - {id: student08-c, sponsor: student08}
      - {id: student09-c, sponsor: student09}
      - {id: student10-c, sponsor: student10}
    domains:
      - {name: example.net, sponsor: teacher}
      - {name: student01-old.example, sponsor: student01}
      - {name: student02-old.example, sponsor: student02}
      - {name: student03-old.example, sponsor: student03}
      - {name: student04-old.example, sponsor: student04}
      - {name: student05-old.example, sponsor: student05}
      - {name: student06-old.example, sponsor: student06}
      - {name: student07-old.example, sponsor: student07}
      - {name: student08-old.example, sponsor: student08}
      - {name: student09-old.example, sponsor: student09}
      - {name: student10-old.example, sponsor: student10}
timeline:
  - {at: +0s, do: queue_message, client: student01, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student02, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student03, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student04, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student05, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student06, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student07, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student08, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student09, text: Welcome. Acknowledge this message.}
  - {at: +0s, do: queue_message, client: student10, text: Welcome. Acknowledge this message.}
expect:
  - description: Check that {client}.example is free, then register it
    client: student*
    order:
      - {command: "domain:check", name: "{client}.example", result: 1000}
      - {command: "domain:create", name: "{client}.example", result: 1000}
  - description: Create the host ns1.{client}.example, and make it the only name server of {client}.example
    client: student*
    id: "{client}.example"
    state: {nameservers: ["ns1.{client}.example"]}
  - description: Lock {client}.example with clientTransferProhibited
    client: student*
    id: "{client}.example"
    state: {statuses: [clientTransferProhibited]}
  - description: Renew {client}-old.example, exactly once
    client: student*
    command: domain:renew
    name: "{client}-old.example"
    result: 1000
    count: 1
  - description: Read and acknowledge every poll message
    client: student*
    empty_queue: true
