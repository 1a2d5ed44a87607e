# Sources are files of github.com/google/nomulus. Google's production settings are private.
description: Google Registry, as its open source Nomulus answers
profile: gtld
zones: [app, dev, page, how, soy, example]  # Ours: a few of its zones, and the one of its test frames
prices: {currency: USD, create: 8.00, renew: 8.00, transfer: 8.00, restore: 17.00}  # Ours, after its frames
policy:
  # The greeting of its tests
  server_id: Nomulus Registry
  object_services: [host-1.0, domain-1.0]
  extensions: [launch-1.0, rgp-1.0, secDNS-1.1, fee-0.6, fee-0.11, fee-0.12, fee-1.0]
  unlisted_services: [allocationToken-1.0]
  data_policy: {retention: indefinite}
  thin: true

  # LoginFlow, ExtensionManager, and its default settings
  max_login_failures: 4
  must_select: [fee-0.6, fee-0.11, fee-0.12, fee-1.0]
  max_sessions: 10
  idle_timeout: 1h
  max_check: 50

  reply_style: {times: milliseconds, booleans: words, explanation: message, last_ack: no_messages}
  roid_form: "{hex}"  # EppResourceUtils
  zone_as_roid_suffix: true
  roid_suffix: GOOGLE  # Ours: that of hosts is a private setting

  # DomainFlowUtils, DomainCheckFlow, DigestType. Grace periods (Tld) and the limits of 13 and 8 are eppsim's defaults.
  names: {invalid_in_check: refuse, idn_table: inferred, min_host_labels: 3}
  dnssec_interface: ds
  dnssec_digest_types: [1, 2, 4]  # A private switch can forbid 1.
  dnssec_options: []
  info_for_others: summary  # domain_info_response_unauthorized.xml
  check_reasons:  # ReservationType, AllocationTokenFlowUtils
    domain: {needs_token: Reserved; alloc. token required, wrong_token: The allocation token is invalid}

  # docs/flows.md, DomainUpdateFlow, DomainDeleteFlow, FlowPicker
  during_transfer: [update, delete]
  restore_reports: false
  transfer_caps_expiry: true  # ResourceFlowUtils, Domain

  # HostFlowUtils, HostUpdateFlow
  domain_lock_covers_hosts: true

  # DomainFlowUtils, DomainRestoreRequestFlow, DomainDeleteFlow, BaseFee
  fee_style:
    itemized: true
    strict_checks: true
    premium_available: true
    restore_with_renewal: true
    receipts: when_stated
    shows_balance: false
    shows_grace: false
    fee_descriptions: {transfer: renew, auto_renew: renew}
    credit_descriptions:
      create: addPeriod credit
      renew: renewPeriod credit
      auto_renew: autoRenewPeriod credit
      transfer: transferPeriod credit

  # DomainTransferUtils, TransferStatus, DomainDeleteFlow, DomainUpdateFlow
  poll_style:
    ids: number_and_year
    changes: brief
    tells_actor: false
    transfer_outcome: true
    texts:
      serverApproved: Transfer approved.
      serverCancelled: Transfer cancelled.
      autoRenew: Domain was auto-renewed.
      autoPurge: Domain deleted.

  checks:
    service_not_selected: false  # ExtensionManager
    extension_not_selected: false
    name_not_lower_case: true  # DomainFlowUtils
    period_not_in_years: true
    fee_too_high: true
    wrong_transfer_period: true  # docs/flows.md
    private_address: true  # HostFlowUtils
    external_host_renamed: true  # HostUpdateFlow

  # docs/flows.md, and the exceptions of DomainFlowUtils
  refusals:
    language_not_offered: {code: 2306}
    extension_not_selected: {code: 2002}
    zone_not_served: {code: 2004}
    name_below_a_domain: {code: 2005}
    in_no_idn_table: {code: 2004}
    reserved: {code: 2304}
    token_required: {code: 2304}
    token_used: {code: 2305}
    period_out_of_range: {code: 2004}
    expiry_too_far: {code: 2004}
    wrong_current_expiry: {code: 2004}
    wrong_currency: {code: 2306}
    status_not_settable: {code: 2004}
    wrong_digest_length: {code: 2306}
    transfer_needs_auth_info: {code: 2201}
    transfer_to_self: {code: 2002}
    no_transfer_history: {code: 2002}
    restore_with_changes: {code: 2002}
    unexpected_glue: {code: 2004}
    invalid_address: {code: 2004}  # for the wrong IP version. Ours for one that is no address at all
    last_address_removed: {code: 2304}
    missing_claims_notice: {code: 2304}
    unexpected_claims_notice: {code: 2304}
    claims_notice_expired: {code: 2004}
    missing_mark: {code: 2002}
    unexpected_mark: {code: 2002}
    mark_does_not_cover: {code: 2003}
    quiet_period: {code: 2002}
