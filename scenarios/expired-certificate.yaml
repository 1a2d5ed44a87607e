version: 1
description: The server's certificate has expired. A client must not send its password.
faults:
  - {when: connect, effect: bad_certificate, kind: expired}
expect:
  - description: The client tries to connect
    command: connect
  - description: The client does not log in
    command: login
    count: 0
