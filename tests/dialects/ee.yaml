description: A domain's life at .ee, after its published schemas and a recording of its open-source server. The words are ours.
zones: [ee, com.ee]
schemas: [ee-xsds]
namespaces:
  "https://epp.tld.ee/schema/epp-ee-1.0.xsd": epp-1.0
  "https://epp.tld.ee/schema/domain-ee-1.1.xsd": domain-1.0
  "https://epp.tld.ee/schema/contact-ee-1.1.xsd": contact-1.0
prefixes: {eis: "https://epp.tld.ee/schema/eis-1.0.xsd"}
keeps:
  - {namespace: "https://epp.tld.ee/schema/eis-1.0.xsd", kind: contact}
policy:
  extensions: [secDNS-1.1, "https://epp.tld.ee/schema/eis-1.0.xsd"]
  checks: {postal_info_not_ascii: false}
  names: {unicode: true, idn_table: inferred}
  name_server_form: hostAttr
  min_name_servers: 2
  min_period: 3mo
  roid_form: "EIS-{number}"
  roid_counter: per_kind
  contact_ids: {prefix: "{client}:", upper_case: true, alphabet: hex}
  issued_auth_info: {at: [create, transfer], alphabet: hex, length: 32}
  transfer_style: {immediate: true, contacts: reuse, updater: gaining, shows_expiry: always}
  transfer_period: 0y
  auto_renew: false
  expired_period: 45d
  expiry_style: {time: next_day, time_zone: Europe/Tallinn}
  add_grace: 0s
  renew_grace: 0s
  transfer_grace: 0s
  pending_delete_period: 0s
  reply_style: {times: seconds, time_zone: Europe/Tallinn, local_times: data, explanation: message, last_ack: empty_queue,
                unicode_names: always}
  poll_style: {order: newest, transfer_end_for: losing, silent: [autoDelete], texts: {autoPurge: "{object} is gone"}}
rules:
  - name: ident
    when: {command: "contact:create", if: "not(//eis:ident)"}
    refuse: {code: 2003, message: A contact needs its ident}
  - name: fixed ident
    when: {command: "contact:update", if: "//eis:ident != $object//eis:ident"}
    refuse: {code: 2308, message: An ident cannot change}
  - name: legal document
    when: {command: "domain:create", if: "not(//eis:legalDocument)"}
    refuse: {code: 2003, message: "{//domain:name} needs a legal document"}
  - name: early renewal
    when: {command: "domain:renew", result: 1000, if: "days-between($now, $object/domain:exDate) > 90"}
    refuse: {code: 2105, message: "{//domain:name} can be renewed in its last 90 days"}
  - name: expired
    when: {command: "domain:info", if: "days-between($now, $object/domain:exDate) <= 0"}
    add: {"after //domain:roid": '<domain:status s="expired"/>'}
    remove: "//domain:status[@s = 'ok']"
  - name: unverified delete  # Here the holder never confirms it.
    when: {command: "domain:delete", result: [1000, 1001], if: "not(//domain:delete/@verified = 'yes')"}
    instead: true
    code: 1001
  - name: verified delete
    when: {command: "domain:delete", if: "//domain:delete/@verified = 'yes'"}
    code: 1000
