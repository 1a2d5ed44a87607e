description: EURid's .eu, from its examples of 2019 and 2020 and its schemas of 2024
# docs/reference/likenesses.md has the sources, and explains the grades R, F and C. "Ours" marks a guess.
profile: gtld
zones: [eu, xn--e1a4c, xn--qxa6a]
prefixes:
  domain-ext: &domain-ext-26 http://www.eurid.eu/xml/epp/domain-ext-2.6
  contact-ext: &contact-ext-14 http://www.eurid.eu/xml/epp/contact-ext-1.4
  authInfo: &auth-info http://www.eurid.eu/xml/epp/authInfo-1.1
  idn: &idn http://www.eurid.eu/xml/epp/idn-1.0
  poll: &poll http://www.eurid.eu/xml/epp/poll-1.2
  nsgroup: &nsgroup http://www.eurid.eu/xml/epp/nsgroup-1.1
  keygroup: &keygroup http://www.eurid.eu/xml/epp/keygroup-1.1
  registrarFinance: &finance http://www.eurid.eu/xml/epp/registrarFinance-1.0
  registrarHitPoints: &hit-points http://www.eurid.eu/xml/epp/registrarHitPoints-1.0
  registrationLimit: &limit http://www.eurid.eu/xml/epp/registrationLimit-1.1
  dnsQuality: &quality http://www.eurid.eu/xml/epp/dnsQuality-2.0
  dnssecEligibility: &eligibility http://www.eurid.eu/xml/epp/dnssecEligibility-1.0

keeps:
  - namespace: [&contact-ext-13 "http://www.eurid.eu/xml/epp/contact-ext-1.3", *contact-ext-14]
    kind: contact
    shows: [type, vat, lang, whoisEmail, naturalPerson, countryOfCitizenship]
    defaults: {type: registrant, lang: en, naturalPerson: "true"}  # for a scenario's contacts
  - namespace: [&domain-ext-25 "http://www.eurid.eu/xml/epp/domain-ext-2.5", *domain-ext-26]
    kind: domain
    shows: [
      onHold, reserved, quarantined, suspended, seized, contact, nsgroup, keygroup, delayed, maxExtensionPeriod,
      registrantCountry, registrarReference
    ]
    defaults: {<<: &flags {
      onHold: "false", quarantined: "false", suspended: "false", seized: "false", delayed: "false",
      maxExtensionPeriod: "0", registrantCountry: BE
    }, reserved: "false"}
  - namespace: [&domain-ext-23 "http://www.eurid.eu/xml/epp/domain-ext-2.3",
                &domain-ext-24 "http://www.eurid.eu/xml/epp/domain-ext-2.4"]
    kind: domain
    shows: [
      onHold, quarantined, suspended, seized, contact, nsgroup, keygroup, delayed, maxExtensionPeriod,
      registrantCountry, registrarReference
    ]
    defaults: *flags
plain_objects: [{namespace: *nsgroup}, {namespace: *keygroup}]

policy:
  # The greeting is F. The newer versions in it are those of the schemas (R), and clients also name 2.3 (C).
  server_id: eurid.eu
  object_services: [contact-1.0, *quality, domain-1.0, *finance, *hit-points, *limit, *nsgroup, *keygroup, *eligibility]
  extensions: [
    *contact-ext-13, *contact-ext-14, *domain-ext-24, *domain-ext-25, *domain-ext-26, secDNS-1.1, *idn, *auth-info,
    *poll, &homoglyph "http://www.eurid.eu/xml/epp/homoglyph-1.0"
  ]
  ignored_services: [*homoglyph]
  unlisted_services: [*domain-ext-23]
  tolerated_services: [*domain-ext-23]

  # F, unless marked
  names: {unicode: true, bare_labels: true, idn_table: inferred}
  name_server_form: hostAttr
  dnssec_interface: key
  contact_ids: {chosen_by: server, prefix: c}
  transfer_style: {immediate: true}
  clear_auth_info_on_transfer: true  # Ours
  expiry_style: {time: day_end, time_zone: Europe/Brussels}
  add_grace: 0s  # Ours, as are the next three: it offers no rgp
  renew_grace: 0s
  transfer_grace: 0s
  auto_renew_grace: 0s
  redemption_period: 40d  # the quarantine
  pending_delete_period: 0s
  roid_form: "{name}"
  roid_suffix: EURID
  reply_style: {times: milliseconds, booleans: words, unicode_names: as_sent, last_ack: no_messages}
  poll_style:
    ids: "{uuid}"
    transfer_end_for: losing  # Ours, as are the next two
    silent: [autoRenew]
    texts: {autoPurge: The quarantine has ended.}
  check_reasons:
    domain: {in_use: registered, being_deleted: quarantine, reserved: reserved, invalid: invalid domain name}
  checks: {empty_auth_info: false, listed_twice: false, misplaced_extension: false}  # the last for keys in a transfer

rules:
  # What it does not offer. Only the code for an admin contact is known (C).
  - name: not offered
    when: {command: ["contact:check", "contact:transfer"]}
    refuse: {code: 2101, reason: this registry has no check and no transfer of contacts}
  - name: no answers to a transfer
    when: {command: "domain:transfer", if: "//epp:transfer[@op != 'request' and @op != 'query']"}
    refuse: {code: 2101, reason: a transfer can only be requested and queried}
  - name: no admin contact
    when: {command: ["domain:create", "domain:update"], if: "//domain:contact[@type = 'admin']"}
    refuse: {code: 2102, reason: a domain has no admin contact}
  - name: no chosen code
    when: {command: "domain:update", if: "//domain:authInfo/domain:pw[normalize-space()]"}
    refuse: {code: 2102, reason: "the registry issues the code: ask for it with an info and authInfo:request"}

  # Contacts
  - name: contact needs its extension  # R, C. The code is ours.
    when: {command: "contact:create", if: "not(//contact-ext:create[contact-ext:type and contact-ext:lang and contact-ext:naturalPerson])"}
    refuse: {code: 2003, reason: "a contact needs contact-ext with type, lang and naturalPerson"}
  - name: local addresses only  # C. The code is ours.
    when: {command: ["contact:create", "contact:update"], if: "//contact:postalInfo[@type = 'int']"}
    refuse: {code: 2306, reason: send a postalInfo of type loc}
  - name: contact info  # F
    when: "contact:info"
    add: {"after //contact:crDate[not(../contact:upDate)]": "<contact:upDate>{$reply//contact:crDate}</contact:upDate>"}
    remove: ["//contact:authInfo | //contact:upID"]

  # A domain's contacts. The codes are ours.
  - name: domain needs a registrant
    when: {command: "domain:create", if: "not(//domain:registrant)"}
    refuse: {code: 2003, reason: a domain needs a registrant}
  - name: unknown contact in the extension
    when:
      command: ["domain:create", "domain:update"]
      if: "//domain-ext:contact[not(parent::domain-ext:rem)][not(object('contact', .))]"
    refuse: {code: 2303, reason: "{//domain-ext:contact[not(parent::domain-ext:rem)][not(object('contact', .))]} does not exist"}

  # The transfer code (F). It is an authInfo that is taken away again after 40 days.
  - name: a create sets no code  # Ours
    when: {command: "domain:create", if: "//domain:pw/text()"}
    do: [&no-code {<<: &change {do: change_object, id: "{//domain:name}", quiet: true}, auth_info: ""}]
  - name: only the sponsor has the code
    when: {command: "domain:info", if: "//authInfo:info and $object/domain:clID != $client"}
    refuse: {code: 2201, reason: only the sponsor may request or cancel the code}
  - name: issue the code
    when: {command: "domain:info", if: "//authInfo:request and not(due('code'))"}
    do:
      - <<: *no-code
        auth_info: "XXXX-{random-text(4, 'upper digit')}-{random-text(4, 'upper digit')}-{random-text(4, 'upper digit')}"
      - {<<: *no-code, after: 40d, as: code}
    add:
      //domain:infData: |
        <domain:authInfo><domain:pw>{object('domain', //domain:name)//domain:pw}</domain:pw></domain:authInfo>
    remove: ["//domain:authInfo[following-sibling::domain:authInfo]"]
  - name: cancel the code
    when: {command: "domain:info", if: //authInfo:cancel}
    do: [*no-code]
    cancel: [code]
    remove: [//domain:authInfo]

  # Transfers (F)
  - name: transfer needs its extension  # R. The code is ours.
    when: {command: "domain:transfer", if: "//epp:transfer[@op = 'request'] and not(//domain-ext:request/domain-ext:registrant)"}
    refuse: {code: 2003, reason: "a transfer needs domain-ext with the new registrant and contacts"}
  - name: transfer to one's own contacts  # Ours
    when:
      command: "domain:transfer"
      if: "//domain-ext:request/*[self::domain-ext:registrant or self::domain-ext:contact][not(object('contact', .)/contact:clID = $client)]"
    refuse: {code: 2303, reason: each contact of a transfer must be one of yours}
  - name: transfer brings its contacts
    when: {command: "domain:transfer", result: 1000, if: "//epp:transfer[@op = 'request']"}
    cancel: [code, deletion]
    do:
      - <<: *change
        registrant: "{//domain-ext:registrant}"
        contacts:
          billing: [{for-each: "//domain-ext:contact[@type = 'billing']"}]
          tech: [{for-each: "//domain-ext:contact[@type = 'tech']"}]
      - do: set_kept
        id: "{//domain:name}"
        replace: true
        set:
          contact:
            - for-each: "//domain-ext:contact[@type = 'onsite' or @type = 'reseller']"
              "@type": "{$each/@type}"
              "#text": "{$each}"
          nsgroup: [{for-each: //domain-ext:nsgroup}]
          keygroup: [{for-each: //domain-ext:keygroup}]
          registrarReference: "{//domain-ext:registrarReference}"
  - name: transfer brings its name servers
    when: {command: "domain:transfer", result: 1000, if: //domain-ext:request/domain-ext:ns}
    do:
      - <<: *change
        nameservers:
          - {for-each: //domain:hostAttr, name: "{$each/domain:hostName}", addresses: [{for-each: $each/domain:hostAddr}]}
  - name: transfer brings its keys
    when: {command: "domain:transfer", result: 1000, if: //secDNS:create}
    do:
      - <<: *change
        keys:
          - for-each: //secDNS:keyData
            flags: "{$each/secDNS:flags}"
            algorithm: "{$each/secDNS:alg}"
            public_key: "{$each/secDNS:pubKey}"

  # Deletion (F)
  - name: delete at once
    when: {command: "domain:delete", result: 1001, if: "not(//domain-ext:delete)"}
    code: 1000
    cancel: [deletion]
  - name: schedule a deletion
    when: {command: "domain:delete", result: 1001, if: //domain-ext:schedule}
    instead: true
    code: 1001
    do: [{do: delete_object, id: "{//domain:name}", at: "{//domain-ext:delDate}", as: deletion}]
  - name: nothing to cancel  # Ours
    when: {command: "domain:delete", if: "//domain-ext:cancel and $object/domain:clID = $client and not(due('deletion'))"}
    refuse: {code: 2304, reason: "no deletion of {//domain:name} is scheduled"}
  - name: cancel a deletion
    when: {command: "domain:delete", if: //domain-ext:cancel}
    instead: true
    cancel: [deletion]
  - name: a renew cancels a deletion
    when: {command: "domain:renew", if: "due('deletion')"}
    cancel: [deletion]
    add: {//epp:extension: <domain-ext:renData><domain-ext:removedDeletionDate/></domain-ext:renData>}

  # A domain's info (F)
  - name: domain info
    when: "domain:info"
    set:
      # The whole years that fit into ten from today. The fraction allows for the end of the day, and for leap years.
      /*/*/*/domain-ext:infData/domain-ext:maxExtensionPeriod: >-
        {floor(10.006 - days-between($now, $reply/*/*/*/domain:exDate) div 365.25)}
      /*/*/*/domain-ext:infData[/*/*/*/*/domain:registrant]/domain-ext:registrantCountry: >-
        {object('contact', $reply/*/*/*/domain:registrant)/*/*/contact:cc}
    add:
      after /*/*/*/domain:infData[not(domain:upDate)]/domain:crDate: |
        <domain:upID>{$reply/*/*/*/domain:clID}</domain:upID>
        <domain:upDate>{$reply/*/*/*/domain:crDate}</domain:upDate>
      after /*/*/*/domain-ext:infData/domain-ext:registrantCountry: |
        <domain-ext:registrantCountryOfCitizenship
          for-each="object('contact', $reply/*/*/*/domain:registrant)/*/contact-ext:countryOfCitizenship"
        >{$each}</domain-ext:registrantCountryOfCitizenship>
  - name: statuses and flags
    when: {command: "domain:info", if: "$reply/*/*/*/domain:status/@s != 'ok'"}
    set:
      //domain:status[@s = 'inactive'][not(../domain:status[2])]/@s: ok
      //domain-ext:suspended[//domain:status/@s = 'serverHold']: "true"
      //domain-ext:quarantined[//domain:status/@s = 'pendingDelete']: "true"
    remove: ["//domain:status[@s = 'inactive']"]
  - name: the date of a deletion
    when: {command: "domain:info", if: "due('deletion')"}
    add: {after //domain-ext:seized: "<domain-ext:deletionDate>{reply-time(due('deletion'))}</domain-ext:deletionDate>"}
  - name: the code's end
    when:
      command: "domain:info"
      if: "(due('code') or //authInfo:request) and not(//authInfo:cancel) and $object/domain:clID = $client"
    add:
      //epp:extension: |
        <authInfo:infData><authInfo:validUntil>{reply-time(due('code'))}</authInfo:validUntil></authInfo:infData>
  - name: what an outsider sees with the code
    when: {command: "domain:info", if: "//domain:authInfo and $object/domain:clID != $client"}
    set: {//domain:clID | //domain:crID | //domain:upID: "#non-disclosed#"}
    remove: [//domain:registrant | //domain:contact | //domain:authInfo | //domain-ext:contact | //domain-ext:registrarReference]

  # Checks (F)
  - name: why a name is taken
    when: {command: "domain:check", if: "$reply//domain:reason"}
    add:
      //domain:reason/@lang: en
      //epp:extension: |
        <domain-ext:chkData>
          <domain-ext:domain for-each="$reply//domain:cd[domain:reason = 'quarantine']/domain:name">
            <domain-ext:name>{$each}</domain-ext:name>
            <domain-ext:availableDate>{reply-time(time-plus(object('domain', $each)/domain:upDate, '40d'))}</domain-ext:availableDate>
          </domain-ext:domain>
          <domain-ext:domain for-each="$reply//domain:cd[domain:reason = 'registered']/domain:name
              [object('domain', .)/domain:status[ends-with(@s, 'TransferProhibited')]]">
            <domain-ext:name>{$each}</domain-ext:name>
            <domain-ext:status for-each="object('domain', $each)/domain:status/@s[ends-with(., 'TransferProhibited')]" s="{$each}"/>
          </domain-ext:domain>
        </domain-ext:chkData>
    remove: ["//domain-ext:chkData[not(*)]"]

  # Groups. The forms are F, and the characters of a name are ours.
  - name: group check
    when: {command: ["nsgroup:check", "keygroup:check"]}
    set:
      //nsgroup:reason | //keygroup:reason: in use
      //nsgroup:name[not(only(., 'letter digit -.'))]/@avail | //keygroup:name[not(only(., 'letter digit -.'))]/@avail: "false"
    add:
      //nsgroup:cd[not(only(nsgroup:name, 'letter digit -.'))]: <nsgroup:reason>Not a valid name</nsgroup:reason>
      //keygroup:cd[not(only(keygroup:name, 'letter digit -.'))]: <keygroup:reason>Not a valid name</keygroup:reason>
      (//nsgroup:reason | //keygroup:reason)/@lang: en
  - name: a group's name
    when:
      command: ["nsgroup:create", "keygroup:create"]
      if: "not(only(normalize-space(//nsgroup:name | //keygroup:name), 'letter digit -.'))"
    refuse: {code: 2005, reason: "a group's name has letters, digits, hyphens and dots"}

  # The account, and a name's scores. The forms are F. Nothing is counted or measured, so the figures are ours.
  - name: prepaid balance
    when: {command: "registrarFinance:info", if: $balance}
    reply: |
      <registrarFinance:infData>
        <registrarFinance:paymentMode>PRE_PAYMENT</registrarFinance:paymentMode>
        <registrarFinance:availableAmount>{$balance}</registrarFinance:availableAmount>
        <registrarFinance:accountBalance>{$balance}</registrarFinance:accountBalance>
      </registrarFinance:infData>
  - name: an account without a balance pays afterwards
    when: {command: "registrarFinance:info", if: not($balance)}
    reply: |
      <registrarFinance:infData>
        <registrarFinance:paymentMode>POST_PAYMENT</registrarFinance:paymentMode>
        <registrarFinance:accountBalance>0.00</registrarFinance:accountBalance>
        <registrarFinance:overdueAmount>0.00</registrarFinance:overdueAmount>
        <registrarFinance:dueAmount>0.00</registrarFinance:dueAmount>
      </registrarFinance:infData>
  - name: hit points
    when: "registrarHitPoints:info"
    reply: |
      <registrarHitPoints:infData>
        <registrarHitPoints:nbrHitPoints>0</registrarHitPoints:nbrHitPoints>
        <registrarHitPoints:maxNbrHitPoints>2000</registrarHitPoints:maxNbrHitPoints>
      </registrarHitPoints:infData>
  - name: registration limit
    when: "registrationLimit:info"
    reply: |
      <registrationLimit:infData>
        <registrationLimit:monthlyRegistrations>0</registrationLimit:monthlyRegistrations>
      </registrationLimit:infData>
  - name: scores are for one's own names
    when:
      command: ["dnsQuality:info", "dnssecEligibility:info"]
      if: "not(object('domain', //dnsQuality:name | //dnssecEligibility:name)/domain:clID = $client)"
    refuse: {code: 2303, reason: you have no such domain}
  - name: DNS quality
    when: "dnsQuality:info"
    reply: |
      <dnsQuality:infData>
        <dnsQuality:name>{object('domain', //dnsQuality:name)/domain:name}</dnsQuality:name>
        <dnsQuality:checkTime>{reply-time($now)}</dnsQuality:checkTime>
        <dnsQuality:score>10000</dnsQuality:score>
      </dnsQuality:infData>
  - name: DNSSEC discount
    when: "dnssecEligibility:info"
    reply: |
      <dnssecEligibility:infData>
        <dnssecEligibility:name>{object('domain', //dnssecEligibility:name)/domain:name}</dnssecEligibility:name>
        <dnssecEligibility:eligible>false</dnssecEligibility:eligible>
        <dnssecEligibility:msg>The name has no keys</dnssecEligibility:msg>
        <dnssecEligibility:code>2000</dnssecEligibility:code>
      </dnssecEligibility:infData>
  - name: DNSSEC discount for a signed name
    when:
      command: "dnssecEligibility:info"
      if: "object('domain', //dnssecEligibility:name)/*[secDNS:keyData or domain-ext:keygroup]"
    set: {//dnssecEligibility:eligible: "true", //dnssecEligibility:msg: The name has keys, //dnssecEligibility:code: "1001"}

  # Poll messages. The codes are F and C. The texts, and the other values of a transfer and a release, are ours.
  - name: quarantined
    when: {command: poll, if: "$reply//domain:infData/domain:status[@s = 'pendingDelete']"}
    reply: &about-a-domain |
      <poll:pollData>
        <poll:context>DOMAIN</poll:context>
        <poll:objectType>DOMAIN</poll:objectType>
        <poll:object>{$reply//domain:name}</poll:object>
        <poll:objectUnicode>{unicode-name($reply//domain:name)}</poll:objectUnicode>
        <poll:action>QUARANTINED</poll:action>
        <poll:code>1700</poll:code>
      </poll:pollData>
  - name: released from quarantine
    when: {command: poll, if: "$reply//domain:name and $reply//epp:msgQ/epp:msg = 'The quarantine has ended.'"}
    reply: *about-a-domain
    set: {//poll:action: RELEASED_FROM_QUARANTINE, //poll:code: "1720"}
  - name: suspended
    when: {command: poll, if: "$reply//domain:infData[domain:status/@s = 'serverHold'][not(domain:status/@s = 'pendingDelete')]"}
    reply: *about-a-domain
    set: {//poll:context: LEGAL, //poll:action: SUSPENDED, //poll:code: "2110"}
    add: {//poll:pollData: <poll:detail>The registry has put the name on hold</poll:detail>}
  - name: transferred away
    when: {command: poll, if: "$reply//domain:trnData[domain:trStatus = 'serverApproved']"}
    reply: *about-a-domain
    set: {//poll:context: TRANSFER, //poll:action: AWAY, //poll:code: "2306"}
    add: {//poll:pollData: "<poll:registrar>{$reply//domain:reID}</poll:registrar>"}
  - name: low balance
    when: {command: poll, if: "starts-with($reply//epp:msgQ/epp:msg, 'Your balance is low: ')"}
    reply: *about-a-domain
    set:
      //poll:context | //poll:objectType: WATERMARK
      //poll:object | //poll:objectUnicode: "{substring-before(substring-after($reply//epp:msgQ/epp:msg, ': '), ' ')}"
      //poll:action: REACHED
      //poll:code: "2600"

  # Each IDN of a reply is given in both spellings (F).
  - name: both spellings
    when:
      command: ["domain:check", "domain:create", "domain:renew", "domain:transfer", "dnssecEligibility:info"]
      if: "contains(/, 'xn--') or not(only(/, 'ascii'))"
    add: &both-spellings
      //epp:extension: |
        <idn:mapping>
          <idn:name for-each="($reply//domain:name | $reply//domain:hostName | $reply//nsgroup:ns
              | //dnssecEligibility:name)[ascii-name(.) != unicode-name(.)]">
            <idn:ace>{ascii-name($each)}</idn:ace>
            <idn:unicode>{unicode-name($each)}</idn:unicode>
          </idn:name>
        </idn:mapping>
    remove: ["//idn:mapping[not(*)]"]
  - name: both spellings in an info
    when:
      command: ["domain:info", "nsgroup:info"]
      result: 1000
      if: "contains($reply, 'xn--') or not(only($reply, 'ascii'))"
    add: *both-spellings
    remove: ["//idn:mapping[not(*)]"]
