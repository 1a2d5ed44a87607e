schemas: [their-xsds]               # files or folders
namespaces:                         # their URI for a mapping that we have; also for epp-1.0 itself
  "https://epp.tld.ee/schema/domain-ee-1.1.xsd": domain-1.0
keeps:                              # extension data that is stored on the object, and shown in its info
  - {namespace: "http://www.nominet.org.uk/epp/xml/contact-nom-ext-1.0", kind: contact}
plain_objects:                      # check, create, info, update and delete of a named thing
  - {namespace: "http://www.eurid.eu/xml/epp/nsgroup-1.1"}
prefixes: {r: "http://www.nominet.org.uk/epp/xml/std-release-1.0"}      # for XPath, beside our own
rules:
  - when: {command: "domain:create", if: "not(//domain:registrant)"}    # `if` is an XPath on the command
    refuse: {code: 2003, message: "No registrant for {//domain:name}"}  # braces hold an XPath
  - when: "domain:info"
    remove: ["//domain:crID"]       # and `set`, as in the patch fault; and `add`
  - when: {if: "//r:release"}
    code: 1000                      # the code of a success
    do:
      - {do: request_transfer, id: "{//r:domainName}", client: "{//r:registrarTag}"}
      - {do: review, id: "{//r:domainName}", approve: true}
policy:
  checks: {unexpected_glue: false, domain_has_hosts: false}             # by the refusal's name
  expired_period: 30d               # without auto-renew: how long an expired name stays, and can be renewed
