version: 1
description: A likeness of EURid's .eu, with its extensions, groups and transfer codes. The clock follows real time.
registries:
  gtld:
    like: eurid
    contacts:  # A name that is not ASCII makes the address one of type loc, as all are there.
      - {id: jd1234, name: Zoë Maes, country: BE, kept: {contact-ext: {type: registrant}}}
      - {id: sh8013, name: André Claes, country: BE, kept: {contact-ext: {type: tech}}}
      - {id: mak21, name: Inès Wouters, country: BE, kept: {contact-ext: {type: billing}}}
    domains:
      - name: example.eu
        expires: +5y
        registrant: jd1234
        contacts: {billing: mak21, tech: sh8013}
        nameservers: [ns1.example.net, ns2.example.net]
