version: 1
description: Registro.br as it answers today, with its 120 open categories and one company that is ClientX's customer.
registries:
  br:
    like: registrobr
    contacts: [{id: fan, country: BR}, {id: hkk, country: BR}]
    organizations: [005.506.560/0001-36]
