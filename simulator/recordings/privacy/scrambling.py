"""Scrambles words, digits and bytes under a random key that is never written.

Different values stay different, and nothing is remembered, so a million transaction ids cost no memory.
"""

import hashlib
import os
import re
import unicodedata
from functools import cache, lru_cache
from string import ascii_lowercase, digits

WORD = re.compile(r"[^\W_]+")
_ACCENTED = "àáâãäåçèéêëìíîïñòóôõöøùúûüýāăąćčďđēėęěğīįłńňőřśşšţťūůűųźżž"
_RANGES = ((0x3B1, 0x3C9), (0x430, 0x44F), (0x4E00, 0x9FA5), (0xAC00, 0xD7A3))  # Greek, Cyrillic, Han and Hangul
_BLOCK = 64
_ROUNDS = 4


class Scrambler:
    def __init__(self) -> None:
        self._key = os.urandom(32)
        self._shuffled = cache(self._shuffle)
        self._word = lru_cache(maxsize=1 << 14)(self._scrambled)

    def noise(self, seed: str, length: int) -> bytes:
        return hashlib.shake_256(self._key + seed.encode(errors="replace")).digest(length)

    def number(self, seed: str, below: int) -> int:
        return int.from_bytes(self.noise(seed, 24)) % below

    def words(self, text: str, keeps_accents: bool = False) -> str:
        """Each character keeps its kind and case, and punctuation stays. Case does not change the result."""
        return WORD.sub(lambda word: self._word(word[0], keeps_accents), text)

    def digits(self, number: str, kept: int) -> str:
        """Numbers that begin alike still do, so a block of numbers keeps its members."""
        shifted = (
            (int(digit) + 1 + self.number(f"digits {number[:place]}", 9)) % 10
            for place, digit in enumerate(number[kept:], kept)
        )
        return number[:kept] + "".join(map(str, shifted))

    def _scrambled(self, word: str, keeps_accents: bool) -> str:
        letters = [each.lower()[0] for each in word]
        alphabets = [self._shuffled(_alphabet(each, keeps_accents)) for each in letters]
        if word.isascii() and word.isdigit():  # A number must not gain or lose a leading zero.
            alphabets[0] = self._shuffled("0" if word[0] == "0" else digits[1:])
        places = [alphabet.index(each) for alphabet, each in zip(alphabets, letters, strict=True)]
        sizes = [len(each) for each in alphabets]
        # A Feistel network, one step aside, and the network backwards: no word can stay as it was.
        for turn in range(_ROUNDS):
            self._mix(places, sizes, turn, 1)
        places = [(place + 1) % size for place, size in zip(places, sizes, strict=True)]
        for turn in reversed(range(_ROUNDS)):
            self._mix(places, sizes, turn, -1)
        return "".join(
            old if len(alphabet) == 1 else alphabet[place].upper()[0] if old.isupper() else alphabet[place]
            for old, alphabet, place in zip(word, alphabets, places, strict=True)
        )

    def _mix(self, places: list[int], sizes: list[int], turn: int, sign: int) -> None:
        noise = memoryview(self.noise(f"{turn} {sizes} {places[1 - turn % 2 :: 2]}", 2 * len(places))).cast("H")
        for index in range(turn % 2, len(places), 2):
            places[index] = (places[index] + sign * noise[index]) % sizes[index]

    def _shuffle(self, alphabet: str) -> str:
        return "".join(sorted(alphabet, key=lambda each: self.noise(each, 8)))


@cache
def _alphabet(letter: str, keeps_accents: bool) -> str:
    """The letters that may take this one's place. They are of its script, so that an IDN stays one."""
    if letter.isascii():
        return digits if letter.isdigit() else ascii_lowercase
    if not _is_ordinary(letter) or (keeps_accents and _script(letter) == "LATIN"):
        return letter  # A registry's table takes some accents and not others.
    if letter in _ACCENTED:
        return _ACCENTED
    start = ord(letter) // _BLOCK * _BLOCK
    first, last = _range_of(letter) or (start, start + _BLOCK - 1)
    return _letters(first, last, _script(letter), unicodedata.category(letter), _range_of(letter))


@cache
def _letters(first: int, last: int, script: str, category: str, within: tuple[int, int] | None) -> str:
    return "".join(
        each
        for each in map(chr, range(first, last + 1))
        if (_script(each), unicodedata.category(each), _range_of(each)) == (script, category, within)
        and _is_ordinary(each)
        and each not in _ACCENTED
    )


def _range_of(letter: str) -> tuple[int, int] | None:
    return next((each for each in _RANGES if each[0] <= ord(letter) <= each[1]), None)


def _is_ordinary(letter: str) -> bool:
    """Whether it comes back from a change of case, as a sharp s and a final sigma do not."""
    return letter.upper().lower() == letter


def _script(letter: str) -> str:
    """Compatibility forms are a script of their own, since no IDN may hold them."""
    name = unicodedata.name(letter, "").partition(" ")[0]
    return name if unicodedata.is_normalized("NFKC", letter) else f"{name} compatibility"
