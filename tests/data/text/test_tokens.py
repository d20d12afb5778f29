"""Tokens of a fixed format and passphrases. The expected symbols are those that the test drew."""

import random
import uuid
from string import ascii_lowercase as SMALL
from string import ascii_uppercase as CAPITALS
from string import digits as DIGITS

import pytest

import randscope
from data.reading import advice, check, each, in_python, joined, opened, said

WORDS = ["apple", "horse", "correct", "staple", "battery", "cloud", "stone", "river"]


def drawn(symbols, length, seed=1):
    source = random.Random(seed)
    return [source.choices(symbols, k=length) for _ in range(300)]


def flat(rows):
    return [symbol for row in rows for symbol in row]


def findings(dataset):
    return [finding.id for finding in randscope.test(dataset).findings]


@pytest.mark.parametrize(
    ("template", "read", "unread"),
    [
        ("{0}{1}{2}{3}{4}{5}", CAPITALS, DIGITS),
        ("{3}{0}{1}{2}{4}", DIGITS, CAPITALS),
        ("ORDER-2024-{0}{1}{2}-{3}{4}", CAPITALS, DIGITS),
        ("{3}{0}{1}{2}", SMALL, CAPITALS),
        ("{0}{3}{1}{4}{2}", "bdfgklmnprst", "aeiou"),
        ("customer_{0}{1}{2}", CAPITALS, DIGITS),
    ],
)
def test_places_of_different_classes_are_not_merged(template, read, unread):
    rows = drawn(read, 3)
    tokens = [template.format(*a, *b) for a, b in zip(rows, drawn(unread, 3, 2), strict=True)]
    for dataset in (opened(each("{x}", tokens)), in_python(tokens)):
        check(dataset, "symbols", flat(rows))
        assert "Left out" in said(dataset)
    assert findings(dataset) == []


def test_a_fault_in_the_places_that_are_read_shows_and_the_others_are_on_offer():
    pairs = zip(drawn(CAPITALS + "AAA", 3), drawn(DIGITS, 3, 2), strict=True)
    tokens = [joined(letters + digits) for letters, digits in pairs]
    dataset = in_python(tokens)
    assert findings(dataset) == ["frequencies"] and "the digits in 3 places" in said(dataset)
    check(in_python(tokens, **advice(dataset.notes, "format")), "symbols", list(joined(tokens)))


def test_numbers_within_tokens():
    source, letters = random.Random(2), drawn(CAPITALS, 3)
    unpadded = [f"{joined(row)}{source.randrange(1000)}" for row in letters]
    check(in_python(unpadded), "symbols", flat(letters))
    tokens = [f"{joined(row[:2])}{source.randint(1000, 9999)}" for row in letters]
    check(in_python(tokens), "symbols", flat(token[3:] for token in tokens))


def test_places_that_differ_through_a_fault_are_all_read():
    alphabet = CAPITALS + SMALL + DIGITS
    pairs = zip(drawn(alphabet[::2], 4), drawn(alphabet[1::2], 4, 2), strict=True)
    alternating = [joined(flat(zip(even, odd, strict=True))) for even, odd in pairs]
    capital_first = [joined([CAPITALS[at % 26], *row]) for at, row in enumerate(drawn(alphabet, 7))]
    for tokens in (alternating, capital_first):
        check(in_python(tokens), "symbols", list(joined(tokens)))


def test_the_version_and_variant_of_a_uuid_are_not_read_as_characters():
    source = random.Random(1)
    ids = [uuid.UUID(int=source.getrandbits(128), version=4) for _ in range(300)]
    free = flat(id.hex[:12] + id.hex[13:16] + id.hex[17:] for id in ids)
    check(in_python([f"user_{id}" for id in ids]), "symbols", free)
    check(in_python(list(map(str, ids)), format="characters"), "symbols", free)


@pytest.mark.parametrize("joiner", "-_.")
def test_passphrases_are_read_word_by_word(joiner):
    for words, expected in ((WORDS, []), (WORDS + WORDS[:1], ["frequencies"])):
        rows = drawn(words, 4)
        phrases = list(map(joiner.join, rows))
        check(opened(each("{x}", phrases)), "symbols", flat(rows))
        check(dataset := in_python(phrases), "symbols", flat(rows))
        assert findings(dataset) == expected


def test_words_from_different_lists_are_not_merged():
    nouns, adjectives = flat(drawn(WORDS, 1)), flat(drawn(["brave", "shy", "red", "odd"], 1, 2))
    dataset = in_python([f"{a}-{b}" for a, b in zip(adjectives, nouns, strict=True)])
    check(dataset, "symbols", nouns)
    assert "1 word of each phrase" in said(dataset)


def test_keys_and_names_with_dashes_are_no_passphrases():
    rows = drawn(SMALL, 8)
    check(in_python([f"{joined(r[:4])}-{joined(r[4:])}" for r in rows]), "symbols", flat(rows))
    winds = flat(drawn(["north-east", "north-west", "south-east", "south-west"], 1))
    check(in_python(winds), "symbols", winds)
