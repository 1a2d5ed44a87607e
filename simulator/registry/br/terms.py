"""The vocabulary of draft-neves-epp-brdomain-03, with Registro.br's 2019 additions."""

from typing import Literal

DocumentStatus = Literal[
    "received",
    "notReceived",
    "invalid",
    "incorrect",
    "srfOk",
    "srfTimeout",
    "srfPending",
    "srfSuspended",
    "srfInapt",
    "srfCanceled",
    "srfNonexistent",
    "srfNotRegular",
]
ACCEPTED_DOCUMENTS = ("received", "srfOk")
ReleaseStatus = Literal["waiting", "resolved", "denied"]
HoldReason = Literal["billing", "courtOrder", "registry", "dns", "invalidData"]
PublicationFlag = Literal["published", "waitingPublication", "onHold", "waitingWithdrawal"]
Flag = Literal[1, 2, 3]
TaxIdKind = Literal["cpf", "cnpj"]

# What a document pending says of its type. The draft's examples give this in Portuguese to every session.
DOCUMENT_DESCRIPTIONS = {
    "CNPJ": "Cadastro Nacional da Pessoa Juridica",
    "CPF": "Cadastro de Pessoas Fisicas",
    "ANATEL": "Outorga de radiodifusao",
}
