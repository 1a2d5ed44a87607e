"""The EPP data tables of ICANN's Registry System Testing, with the expressions in their cells worked out."""

import json
import random
import re
import string
from itertools import count

from tests.support.needs import missing, reference_dir

VARIABLES = {"PREFIX": "rst", "TLD": "example", "DOMAIN": "shop.example", "RESERVEDNAME": "theirs.example"}
ALPHABETS = {
    "RANDCHARS": string.ascii_lowercase,
    "RANDASCII": string.ascii_lowercase + string.digits,
    "RANDHEX": [f"{byte:02X}" for byte in range(256)],
}
# What AUTO stands for, by column. `{}` becomes a number that no other row has.
VALID = {
    "id": "rst{}",
    "postalInfoType": "int",
    "name": "Ann Lee",
    "org": "Lee Ltd",
    "street1": "1 Main St",
    "city": "Dover",
    "sp": "DE",
    "pc": "19901",
    "cc": "US",
    "voice": "+1.3025550100",
    "voiceExt": "12",
    "fax": "+1.3025550101",
    "faxExt": "13",
    "email": "ann@example.com",
    "authInfo": "open-sesame",
    "registrant": "jd1234",
    "keyTag": "{}",
}


def tables():
    path = reference_dir() / "rst" / "rows.json"
    if not path.is_file():
        missing("the reference folder has no rst/rows.json")
    return json.loads(path.read_text("utf-8"))


def rows(name):
    """Each row as a dict by column."""
    table, chance, serials = tables()[name], random.Random(name), count(1)
    above = {}
    for cells in table["rows"]:
        row, serial = {}, next(serials)
        for column, cell in zip(table["columns"], cells, strict=True):
            if cell.startswith("{"):
                named = {"EMPTY": "", "PREVIOUS": above.get(column), "AUTO": VALID.get(column, "").format(serial)}
                assert cell != "{AUTO}" or column in VALID, f"no valid value is known for {column}"
                named |= {f"${key}": value for key, value in (VARIABLES | row).items()}
                row[column] = "".join(_term(term.strip(), named, chance) for term in cell[1:-1].split("&"))
            else:
                row[column] = cell
        yield row
        above = row


def _term(term, named, chance):
    if term.startswith('"'):
        return term.strip('"')
    if call := re.fullmatch(r"(\w+)\((\d+)\)", term):
        return "".join(chance.choices(ALPHABETS[call[1]], k=int(call[2])))
    return named[term]
