version: 1
description: A poll message comes again after it was acknowledged.
faults:
  - {when: poll, times: 1, effect: duplicate_message}
timeline:
  - {at: +0s, do: queue_message, client: ClientX, text: Your balance is low.}
expect:
  - {empty_queue: true, registry: gtld, client: ClientX}
