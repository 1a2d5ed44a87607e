"""The names of the elements that hold secrets. Replies, the journal and recordings all go by them."""

import re

SECRET = re.compile("pw|pass|auth|token", re.IGNORECASE)  # loose, because an invalid frame may misspell the element
# These take no text. A client that gives them some has probably misplaced its password or its allocation token.
BESIDE_A_SECRET = ("loginSec", "info")
