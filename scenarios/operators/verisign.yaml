description: Verisign's .com and .net, from evidence of 2018 to 2024
# docs/reference/likenesses.md has the sources, and explains the grades R, F, C and E. "Ours" marks a guess.
profile: gtld
zones: [com, net]
policy:
  # The greeting (F)
  server_id: VeriSign Com/Net EPP Registration Server
  object_services:
    - domain-1.0
    - contact-1.0
    - host-1.0
    - http://www.verisign.com/epp/registry-1.0
    - lowbalance-poll-1.0
    - rgp-poll-1.0
  extensions:
    - secDNS-1.1
    - whoisInf-1.0
    - idnLang-1.0
    - urn:ietf:params:xml:ns:coa-1.0
    - namestoreExt-1.1
    - sync-1.0
    - http://www.verisign.com/epp/relatedDomain-1.0
    - urn:ietf:params:xml:ns:verificationCode-1.0
    - launch-1.0
    - rgp-1.0
    - changePoll-1.0
  data_policy: {purposes: [admin, other, prov], recipients: [ours, public, unrelated], retention: indefinite}
  ignored_services:
    - http://www.verisign.com/epp/registry-1.0
    - urn:ietf:params:xml:ns:coa-1.0
    - http://www.verisign.com/epp/relatedDomain-1.0
    - urn:ietf:params:xml:ns:verificationCode-1.0
  unlisted_services: [loginSec-1.0, balance-1.0]  # C
  tolerated_services: [loginSec-1.0, balance-1.0, idnLang-1.0]  # C

  thin: true  # E
  max_check: 20  # F
  transfer_lock: 60d  # Ours: ICANN's usual lock, with our own error
  restore_reminder: 4d  # Ours: the one frame came 4 days and 10 hours after the request
  min_auth_info_length: 8  # F, as are the next two
  max_auth_info_length: 32
  auth_info_needs: [letter, digit, symbol]
  checks:
    wrong_transfer_period: true  # F
    auth_info_not_ascii: true  # F
    empty_auth_info: true  # E

  roid_form: "{number}_{kind}_{zone}"  # F
  roid_suffix: VRSN  # F
  reply_style:
    times: seconds  # F
    upper_case_hosts: [info, poll]  # F
    upper_case_domains: [poll, info, renew]  # F, E, E
    grace_ends: true  # F
    culprit: undef  # F
  check_reasons:
    domain:
      in_use: Domain exists  # F
      outside_zones: Not an authoritative TLD  # F
      invalid: Invalid Domain Name  # E
  refusals:
    missing_sub_product: {reason: NameStore Extension not provided}  # F
    unknown_sub_product: {reason: NameStore Extension not provided}  # E
    wrong_sub_product: {reason: Subproduct ID does not match the domain TLD}  # E for a create. Ours for the others
    contact_in_thin_registry: {reason: Sub product dotCOM does NOT support contact}  # E
    contact_on_thin_domain: {code: 2102}  # E for an update. Ours for a create
    missing_idn_table: {reason: Language Extension required for IDN label domain names.}  # E
    wrong_current_expiry: {code: 2004, message: Wrong curExpDate provided}  # E
    expiry_too_far: {reason: Max RegistrationPeriod exceeded}  # E
    empty_auth_info: {reason: Auth Info not provided}  # E
    wrong_auth_info_length: {reason: Invalid Auth Info}  # E, as are the next two
    auth_info_not_ascii: {reason: Invalid Auth Info}
    auth_info_too_plain: {reason: Invalid Auth Info}

rules:
  - name: host-roid  # F: a host belongs to .com and .net alike.
    when: {command: "host:info"}
    set: {"//host:roid[contains(., '_HOST_')]": "{substring-before($reply//host:roid, '_')}_HOST_CNE-VRSN"}

prices: {sync: 2.00, sync_month: 1.00}  # R. The other prices are eppsim's own

# The language tags are F. Which characters each admits is ours.
idn_tables:
  - {id: Cyrl, languages: [BEL, BUL, RUS, UKR]}
  - {id: Grek, languages: [GRE]}
  - id: IDNA2008
    text: U+002D..U+10FFFF
    languages: [
      AFR, ALB, ARA, ARG, ARM, ASM, AST, AVE, AWA, AZE, BAK, BAL, BAN, BAQ, BAS, BEN, BHO, BOS, BUR, CAR, CAT, CHE,
      CHI, CHV, COP, COS, CZE, DAN, DIV, DOI, DUT, ENG, EST, FAO, FIJ, FIN, FRE, FRY, GEO, GER, GLA, GLE, GON, GUJ,
      HEB, HIN, HUN, ICE, INC, IND, INH, ITA, JAV, JPN, KAS, KAZ, KHM, KIR, KOR, KUR, LAO, LAV, LIT, LTZ, MAC, MAL,
      MAO, MAY, MLT, MOL, MON, NEP, NOR, ORI, OSS, PAN, PER, POL, POR, PUS, RAJ, RUM, SAN, SCC, SCR, SIN, SLO, SLV,
      SMO, SND, SOM, SPA, SRD, SWA, SWE, SYR, TAM, TEL, TGK, THA, TIB, TUR, URD, UZB, VIE, WEL, YID]
