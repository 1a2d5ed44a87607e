# An operator file that sets nearly every policy key. Later releases must load it as it stands: leave it alone.
description: An invented operator with a habit for everything
profile: gtld
zones: [example, test]
prices: {currency: EUR, create: 9.00, renew: 11.00, transfer: 12.00, restore: 45.00}
policy:
  server_id: Particular Registry
  languages: [en, pt]
  object_services: [host-1.0, domain-1.0, contact-1.0]
  extensions: [rgp-1.0, secDNS-1.1, fee-1.0, changePoll-1.0, "urn:example:unsimulated-1.0"]
  ignored_services: ["urn:example:unsimulated-1.0"]
  unlisted_services: [allocationToken-1.0]
  tolerated_services: [allocationToken-1.0]
  hold_to_selection: false
  must_select: [fee-1.0]
  data_policy: {access: personal, purposes: [prov], recipients: [ours], retention: legal}
  idle_timeout: 20m
  max_sessions: 45
  max_login_failures: 5
  min_password_length: 8
  max_password_length: 16
  min_password_kinds: 3
  max_check: 3
  maintenance: [{from: +20y, until: +20y1h}]

  roid_suffix: PART
  roid_form: "{kind}_{hex}"
  zone_as_roid_suffix: true
  reply_style:
    times: milliseconds
    booleans: words
    upper_case_domains: [renew, poll]
    upper_case_hosts: [info]
    grace_ends: true
    explanation: reason
    culprit: undef
    last_ack: no_messages
  refusal_messages:
    en: {2303: No such thing}
    pt: {2303: Não há}
  refusals:
    reserved: {code: 2304, message: Held back, reason: Ask the registry, portuguese: {reason: Fale conosco}}
    wrong_current_expiry: {code: 2004}
    empty_auth_info: {reason: Give a password}
  check_reasons:
    domain: {in_use: Taken, reserved: Held back}
    host: {in_use: Known}
  poll_style:
    ids: number_and_year
    changes: brief
    tells_actor: false
    transfer_outcome: true
    texts: {pending: Somebody wants it., serverApproved: It has moved.}
  fee_style:
    itemized: true
    strict_checks: true
    premium_available: true
    restore_with_renewal: true
    receipts: when_stated
    shows_balance: false
    shows_grace: false
    fee_descriptions: {create: Registration}
    credit_descriptions: {create: Money back}
  fee_above_price: refuse

  names: {upper_case: false, invalid_in_check: refuse, idn_table: inferred, min_host_labels: 3}
  private_addresses: false
  rename_needs_glue: false
  rename_external_hosts: false
  domain_lock_covers_hosts: true
  min_auth_info_length: 7
  max_auth_info_length: 20
  auth_info_needs: [letter, digit]
  auth_info_characters: ascii
  empty_auth_info: false
  info_for_others: refuse
  contact_disclosure: false
  dnssec_interface: ds
  dnssec_key_flags: [257]
  dnssec_options: []

  periods_in_months: false
  restore_reports: false
  other_transfer_periods: false
  during_transfer: [update]
  review: ["contact:update"]
  review_after: 3d
