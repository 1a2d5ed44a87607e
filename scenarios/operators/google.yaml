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
    host_is_a_domain: true  # HostFlowUtils
    empty_update: false  # DomainUpdateFlow
    listed_twice: false  # DomainCommand reads its lists as sets.
    unknown_token: true  # AllocationTokenFlowUtils
    missing_phase: false  # FlowPicker
    wrong_phase_in_check: false
    claims_period_over: true  # DomainClaimsCheckFlow
    claims_or_open_mistaken: false  # DomainFlowUtils
    claims_notice_accepted_in_future: false

  # docs/flows.md, and the exceptions of DomainFlowUtils
  refusals:
    language_not_offered: {code: 2306}
    extension_not_selected: {code: 2002}
    zone_not_served: {code: 2004}
    name_below_a_domain: {code: 2005}
    name_is_a_zone: {code: 2005}
    in_no_idn_table: {code: 2004}
    reserved: {code: 2304}
    token_required: {code: 2304}
    token_used: {code: 2304}
    token_for_another_name: {code: 2304}
    period_out_of_range: {code: 2004}
    expiry_too_far: {code: 2004}
    wrong_current_expiry: {code: 2004}
    wrong_currency: {code: 2306}
    unknown_currency: {code: 2004}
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

# IdnTableEnum has a Latin and a Japanese table. These ranges are ours, and admit somewhat more.
idn_tables:
  - id: Latn
    text: |
      U+002D
      U+0030..U+0039
      U+0061..U+007A
      U+00DF..U+0292
  - id: Jpan
    text: |
      U+002D
      U+0030..U+0039
      U+0061..U+007A
      U+3005..U+3007
      U+3041..U+30FE
      U+4E00..U+9FFF

# A rule with `result` refuses only what would have succeeded, so that eppsim's own refusals keep their names.
rules:
  # Stated fees: DomainFlowUtils, BaseFee. The paths fit every version of the fee extension.
  - name: fee-attributes
    when:
      command: &priced ["domain:create", "domain:renew", "domain:transfer", "domain:update"]
      if: >-
        //epp:extension[*/*[local-name() = 'fee' or local-name() = 'credit'][
          normalize-space(@refundable) = '0' or normalize-space(@refundable) = 'false'
          or normalize-space(@applied) = 'delayed' or not(only(@grace-period, 'upper 0.-'))]]
    refuse: {code: 2102, message: "a stated fee is refundable, applies at once and has no grace period"}
  - name: fee-decimals
    when:
      command: *priced
      if: >-
        //epp:extension[*/*[local-name() = 'fee' or local-name() = 'credit'][
          string-length(substring-after(normalize-space(), '.')) > 2 * not(../*[local-name() = 'currency'] = 'JPY')]]
    refuse: {code: 2005, message: "a stated fee has more decimals than its currency"}
  - name: restore-fee-descriptions
    when:
      command: "domain:update"
      result: 1000
      if: >-
        //rgp:restore and days-between($object/domain:exDate, $now) > 0 and //epp:extension/*/*[local-name() = 'fee'][
          contains(lower-case(@description), 'restore') = contains(lower-case(@description), 'renew')]
    refuse: {code: 2306, message: "the name has expired: state two fees, described as restore and as renew"}

  # Restores: FlowPicker, DomainRestoreRequestFlow
  - name: restore-report
    when: {command: "domain:update", refusal: [object_not_found, not_sponsor], if: "//rgp:restore[@op = 'report']"}
    refuse: {code: 2101, message: "this registry takes no restore report: the request alone restores"}
  - name: restore-with-dnssec
    when: {command: "domain:update", if: "//rgp:restore[@op = 'request'] and //secDNS:update"}
    refuse: {code: 2103, message: "secDNS does not extend a restore: change the records afterwards"}

  # DomainFlowUtils
  - name: remove-all-false
    when: {command: "domain:update", result: 1000, if: "//secDNS:all[normalize-space() = 'false' or . = 0]"}
    refuse: {code: 2306, message: "secDNS:all must be true, or be left out"}

  # authInfo: ResourceFlowUtils, DomainTransferRequestFlow
  - name: needless-auth-info
    when:
      command: ["domain:info", "domain:transfer"]
      result: 1000
      if: "//domain:authInfo[*/@roid or domain:pw != $object/domain:authInfo/domain:pw]"
    refuse: {code: 2202, message: "this is not the authInfo of {//domain:name}"}
  - name: auth-info-comes-first
    when:
      command: "domain:transfer"
      refusal: [period_not_in_years, transfer_to_self]
      if: "//epp:transfer[@op = 'request'][not(*/domain:authInfo)]"
    refuse: {code: 2201, message: "a transfer request needs authInfo"}

  # Launch: FlowPicker, DomainClaimsCheckFlow, DomainFlowUtils, LaunchNotice
  - name: other-launch-checks
    when:
      command: "domain:check"
      if: "//launch:check[not(@type = 'avail')][@type = 'trademark' or normalize-space(launch:phase) != 'claims']"
    refuse: {code: 2101, message: "a launch check has the type avail, or the type and the phase claims"}
  - name: claims-check-with-token
    when: {command: "domain:check", if: "//launch:check[not(@type = 'avail')] and //allocationToken:allocationToken"}
    refuse: {code: 2002, message: "a claims check takes no allocation token"}
  - name: encoded-marks-only  # An application, which only a scenario's phase can take, may have any mark.
    when:
      command: "domain:create"
      result: 1000
      if: &other_mark "//launch:create[launch:codeMark or *[local-name() = 'signedMark']]"
    refuse: &encode_it {code: 2306, message: "send the mark as smd:encodedSignedMark"}
  - name: form-of-a-mark-comes-first
    when: {command: "domain:create", refusal: unexpected_mark, if: *other_mark}
    refuse: *encode_it
  - name: notice-validator
    when: {command: "domain:create", if: "//launch:noticeID[@validatorID != 'tmch']"}
    refuse: {code: 2306, message: "the only validator of notices is tmch"}
  - name: notice-age
    when: {command: "domain:create", result: 1000, if: "//launch:acceptedDate[days-between(normalize-space(), $now) > 2]"}
    refuse: {code: 2004, message: "the notice was accepted more than 48 hours ago"}
  - name: notice-id
    when:
      command: "domain:create"
      result: 1000
      if: >-
        //launch:noticeID[string-length(normalize-space()) != 27
          or not(only(substring(normalize-space(), 1, 8), 'digit abcdef ABCDEF'))
          or not(only(substring(normalize-space(), 9), 'digit'))]
    refuse: {code: 2005, message: "a notice's id is 8 hex digits and then 19 digits"}

  # Tokens: AllocationTokenFlowUtils. Every Nomulus has this token, and no name here has bulk pricing.
  - name: no-bulk-pricing
    when:
      command: ["domain:renew", "domain:transfer"]
      refusal: unknown_token
      if: "//allocationToken:allocationToken[normalize-space() = '__REMOVE_BULK_PRICING__']"
    refuse: {code: 2305, message: "{//domain:name} has no bulk pricing to remove"}

  # Host names: HostFlowUtils
  - name: host-name-too-long
    when: {command: &hosts ["host:create", "host:update", "host:info", "host:delete"], refusal: name_too_long}
    refuse: {code: 2004}
  - name: host-name-too-short
    when:
      command: *hosts
      refusal: [name_not_qualified, object_not_found]
      if: "//host:name[not(contains(substring-after(., '.'), '.'))]"
    refuse: {code: 2306, message: "a host's name needs at least three labels"}
  - name: host-below-a-public-suffix  # Nomulus has the whole public suffix list. This choice from it is ours.
    when:
      command: ["host:create", "host:update"]
      if: >-
        //host:name[contains(
          ' co.uk org.uk me.uk ac.uk gov.uk com.au net.au org.au co.nz co.za co.jp ne.jp co.kr com.cn com.tw com.br com.mx ',
          concat(' ', substring-after(normalize-space(), '.'), ' '))]
    refuse: {code: 2306, message: "a host needs two labels before its public suffix"}

  # Poll: PollRequestFlow, PollAckFlow, DomainTransferUtils
  - name: poll-with-an-id
    when: {command: poll, if: "//epp:poll[@op = 'req'][@msgID != '']"}
    refuse: {code: 2005, message: "a poll with op=req takes no msgID"}
  - name: malformed-message-id
    when:
      command: poll
      refusal: message_not_found
      if: >-
        //epp:poll[not(only(@msgID, 'digit -') and substring-before(@msgID, '-') >= 0
          and only(substring-after(@msgID, '-'), 'digit') and substring-after(@msgID, '-'))]
    refuse: {code: 2005, message: "a message's id is a number, a hyphen and a year"}
  - name: transfer-outcome-date
    when: {command: poll, result: 1301, if: "$reply//domain:trnData and $reply//domain:paDate"}
    set: {"//domain:paDate": "{$reply//domain:reDate}"}

  # The last update: Domain, DomainTransferRequestFlow
  - name: transfer-request-is-an-update
    when: {command: "domain:transfer", result: 1001}
    do:
      - {do: change_object, id: "{//domain:name}", updated: "{$now}", updater: "{$client}", quiet: true}
  - name: end-of-the-renew-grace
    when: {command: "domain:renew", result: 1000}
    do:
      - do: change_object
        after: 5d
        as: last update
        id: "{//domain:name}"
        updated: "{time-plus($now, '5d')}"
        quiet: true
  - name: end-of-the-add-or-transfer-grace
    when:
      command: "domain:info"
      if: >-
        not(has-status('addPeriod'))
        and $reply/*/*/domain:infData[days-between((domain:crDate | domain:trDate)[last()], $now) >= 5]
        [not(domain:upDate and days-between((domain:crDate | domain:trDate)[last()], domain:upDate) >= 5)]
    remove: &last_update ["//domain:upID[2]", "//domain:upDate[following-sibling::domain:upDate]"]  # what was there
    add:
      "after //domain:crDate[../domain:crID]": &by_the_sponsor "<domain:upID>{$reply/*/*/*/domain:clID}</domain:upID>"
      "before //domain:exDate": >-
        <domain:upDate>{reply-time(time-plus(
          ($reply/*/*/*/domain:crDate | $reply/*/*/*/domain:trDate)[last()], '5d'))}</domain:upDate>
  - name: auto-renew-is-an-update
    when:
      command: "domain:info"
      if: >-
        has-status('autoRenewPeriod')
        and $reply/*/*/domain:infData[not(days-between(time-plus(domain:exDate, '-1y'), domain:upDate) > 0)]
        [days-between(time-plus(domain:exDate, '-1y'), $now) >= 0]
    remove: *last_update
    add:
      "after //domain:crDate[../domain:crID]": *by_the_sponsor
      "before //domain:exDate": <domain:upDate>{reply-time(time-plus($reply/*/*/*/domain:exDate, '-1y'))}</domain:upDate>
