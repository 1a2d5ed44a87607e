"""The types of schemas/strict-types.xsd, and a way to give them to the published schemas."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from lxml import etree

from simulator.epp.namespaces import SCHEMA_FOLDER

STRICT_FILE = SCHEMA_FOLDER / "strict-types.xsd"
STRICT = {"base64Binary": "strictBase64Binary", "duration": "strictDuration"}

_LAX_USE = re.compile(rf'\b(type|base)="(?:\w+:)?({"|".join(STRICT)})"')
_IMPORT = '<import xmlns="http://www.w3.org/2001/XMLSchema" namespace="urn:strict" schemaLocation="{}"/>'


def strict_schema(folder):
    """The folder's further/all.xsd, with libxml2's laxness taken out as it is in ours."""
    with TemporaryDirectory() as copy:
        Path(copy, "further").mkdir()
        imported = _IMPORT.format(Path(copy, STRICT_FILE.name).as_uri())
        for path in (*folder.glob("*.xsd"), *folder.glob("further/*.xsd")):
            text, uses = _LAX_USE.subn(
                lambda use: f'xmlns:strict="urn:strict" {use[1]}="strict:{STRICT[use[2]]}"', path.read_text("utf-8")
            )
            if uses:
                text = re.sub(r"<(\w+:)?schema\s[^>]*>", rf"\g<0>{imported}", text, count=1)
            Path(copy, path.relative_to(folder)).write_text(text, "utf-8")
        named = STRICT_FILE.read_text("utf-8").replace("<xs:schema ", '<xs:schema targetNamespace="urn:strict" ')
        Path(copy, STRICT_FILE.name).write_text(named, "utf-8")
        return etree.XMLSchema(file=str(Path(copy, "further", "all.xsd")))
