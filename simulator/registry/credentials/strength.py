"""Estimates of how hard a secret is to guess."""

from math import log2
from string import ascii_lowercase, ascii_uppercase, digits, punctuation

_ENOUGH_DIFFERENT_CHARACTERS = 8


def alphabets(secret: str) -> set[str]:
    """Which of lower case, upper case, digits and symbols the secret draws on. Anything else counts as a symbol."""
    kinds = (ascii_lowercase, ascii_uppercase, digits)
    return {next((kind for kind in kinds if character in kind), punctuation) for character in set(secret)}


def bits(secret: str) -> int:
    """RFC 9154 §4.1: the entropy of a random value of this length and these alphabets.

    A value that only repeats a few characters is plainly not random, and counts as those few.
    """
    length, different = len(secret), len(set(secret))
    if different < min(length // 2, _ENOUGH_DIFFERENT_CHARACTERS):
        length = different
    return round(length * log2(sum(map(len, alphabets(secret)))))
