"""Bits, dice, bytes and symbols as people write them, from sound sources and from faulty ones.

The expected values are those that the test wrote. Python's formatting and base64, and the real
xxd, hexdump and od, do the writing.
"""

import base64
import json
import shutil
import string
import subprocess
import uuid
from decimal import Decimal, localcontext

import numpy as np
import pytest

from data.reading import (
    advice,
    check,
    chunks,
    each,
    joined,
    opened,
    refusal,
    said,
    table,
    values,
    wrapped,
)

RNG = np.random.default_rng(1)
SOUND = RNG.bytes(419)
DEVICES = {
    "sound": SOUND,
    "all 00": bytes(419),
    "all FF": b"\xff" * 419,
    "37% FF": bytes(b if b < 160 else 255 for b in SOUND),
    "90% 00": bytes(b * (RNG.random() < 0.1) for b in SOUND),
    "sticks": SOUND[:120] + b"\xff" * 299,
}


def b64(data):
    return base64.b64encode(data).decode()


BYTE_FORMS = {
    "raw": lambda data: data,
    "one line": lambda data: data.hex(),
    "xxd -p": lambda data: wrapped(data.hex(), 60),
    "odd width": lambda data: wrapped(data.hex().upper(), 75),
    "spaced": lambda data: each("{x}", [part.hex(" ") for part in chunks(data, 16)]),
    "colons": lambda data: each("{x}", [part.hex(":") for part in chunks(data, 15)]),
    "dashes": lambda data: data.hex("-").upper(),
    "commas": lambda data: data.hex(","),
    "a line each": lambda data: each("{x:02x}", list(data)),
    "unpadded": lambda data: each("{x:X}", list(data), "Starting\n") + "Done\n",
    "labelled": lambda data: each("{t} -> byte: {x:02X}", list(data)),
    "labelled line": lambda data: "key = " + data.hex(),
    "column": lambda data: each("{n},{x:02x}", list(data), "n,byte\n"),
    "escapes": lambda data: joined(f"\\x{b:02x}" for b in data),
    "0x": lambda data: "0x" + data.hex(),
    "Python": lambda data: each("{x}", [repr(part) for part in chunks(data, 200)]),
    "base64": b64,
    "base64 at 76": lambda data: base64.encodebytes(data),
    "base64 for URLs": base64.urlsafe_b64encode,
    "PEM": lambda data: f"-----BEGIN DATA-----\n{wrapped(b64(data), 64)}-----END DATA-----\n",
    "JSON": lambda data: json.dumps({"type": "hex", "data": data.hex()}),
}


@pytest.mark.parametrize("form", BYTE_FORMS)
def test_bytes(form):
    for name, data in DEVICES.items():
        dataset = opened(BYTE_FORMS[form](data), "device.log")
        if name == "all 00" and dataset.count != len(data):  # zeros alone do not show their base
            assert (dataset.kind, set(dataset.values.tolist())) == ("integers", {0})
        else:
            check(dataset, "integers", list(data))


DUMPS = {
    **dict.fromkeys(["xxd", "xxd -u -g1", "xxd -g4", "xxd -c 15", "xxd -c 32", "xxd -g0"], "u1"),
    **dict.fromkeys(["xxd -a", "xxd -b", "xxd -i", "xxd -d", "xxd -p"], "u1"),
    **dict.fromkeys(["hexdump", "hexdump -C", "hexdump -x", "hexdump -b", "hexdump -o"], "u1"),
    **dict.fromkeys(["od", "od -tx1", "od -Ax -tx1z", "od -Ad -tx1", "od -tu1", "od -b"], "u1"),
    **dict.fromkeys(["od -v -An -tx1", "od -v -An -tu1"], "u1"),
    "hexdump -d": "<u2",
    "od -tx4": "<u4",
    "od -tu4": "<u4",
    "od -tx8": "<u8",
    "od -td2": "<i2",
    "od -v -An -tx4": "<u4",
}


def dumped(command, data):
    if not shutil.which(command.split()[0]):
        pytest.skip("the program is not installed")
    done = subprocess.run(command.split(), input=data, capture_output=True)
    if done.returncode:
        pytest.skip("this version lacks the option")
    return done.stdout


@pytest.mark.parametrize("command", DUMPS)
def test_dumps(command):
    dtype = np.dtype(DUMPS[command])
    for name in ("sound", "all 00", "all FF", "sticks"):
        data = DEVICES[name]
        no_base = name == "all 00" and ("-An" in command or "-p" in command)
        if not (no_base or (name.startswith("all") and "-Ad" in command)):
            data = data[: len(data) - len(data) % dtype.itemsize]
            assert values(dumped(command, data)) == np.frombuffer(data, dtype).tolist(), name


def test_rarer_dumps():
    assert values(dumped("xxd -e", SOUND)) == list(SOUND)
    assert values(dumped("xxd -s 100", SOUND)) == list(SOUND[100:])
    assert values(dumped("od -An -b", SOUND)) == list(SOUND)
    assert values("$ xxd key\n" + dumped("xxd", SOUND[:20]).decode() + "$ exit now\n") == list(
        SOUND[:20]
    )
    doubles = RNG.random(100)
    assert values(dumped("od -tf8", doubles.tobytes())) == doubles.tolist()
    assert "od -v" in str(refusal(dumped("od -An -tx1", DEVICES["sticks"])))
    assert "od -v" in str(refusal(dumped("od -An -tu1", DEVICES["sticks"]), missing="omit"))


def test_a_dump_with_lines_missing_or_without_end():
    lines = dumped("xxd", SOUND).splitlines(keepends=True)
    assert "missing from the dump" in said(opened(b"".join(lines[:12] + lines[14:])))
    assert "more than 100 MB" in str(refusal(f"00000000  {'00 ' * 16}\n*\nfffffff0\n"))


@pytest.mark.parametrize("bits", [16, 32, 64])
@pytest.mark.parametrize(
    "template", ["{x:0{digits}x}", "{x:X}", "0x{x:x}", "r[{n}] = {x:0{digits}X}"]
)
def test_hexadecimal_words(template, bits):
    for data in (SOUND, DEVICES["all FF"], DEVICES["sticks"]):
        words = np.frombuffer(data[:416], f">u{bits // 8}")
        check(opened(each(template.replace("{digits}", str(bits // 4)), words)), "integers", words)


BITS = {
    "fair": RNG.integers(0, 2, 720),
    "biased": (RNG.random(720) < 0.97).astype(int),
    "zeros": np.zeros(720, int),
    "ones": np.ones(720, int),
    "alternating": np.arange(720) % 2,
}
DICE = {
    "fair": RNG.integers(1, 7, 720),
    "loaded": RNG.choice(6, 720, p=[0.05] * 5 + [0.75]) + 1,
    "no five": RNG.choice([1, 2, 3, 4, 6], 720),
    "sorted": np.sort(RNG.integers(1, 7, 720)),
    "digits": RNG.integers(0, 10, 720),
}
STRING_FORMS = {
    "one line": lambda text: text,
    "10": lambda text: wrapped(text, 10),
    "32": lambda text: wrapped(text, 32),
    "77": lambda text: wrapped(text, 77, "  {x} "),
    "groups": lambda text: table(chunks(chunks(text, 10), 5), between=" "),
    "banners": lambda text: f"Random values, take 2\n\n{wrapped(text, 50)}-----\nEnd of run\n",
    "numbered": lambda text: wrapped(text, 40, "{n:05}  {x}"),
    "labelled": lambda text: wrapped(text, 16, "[{t}] out: {x}"),
    "column": lambda text: wrapped(text, 12, "{n},{x}").join(["id,string\n", ""]),
    "JSON": lambda text: json.dumps(chunks(text, 24)),
}


@pytest.mark.parametrize("form", STRING_FORMS)
def test_strings_of_bits_dice_and_digits(form):
    for name, digits in (*BITS.items(), *DICE.items()):
        assert values(STRING_FORMS[form](joined(digits))) == digits.tolist(), name


@pytest.mark.parametrize("width", [2, 3, 4, 5, 7, 8])
def test_short_groups_of_bits_and_dice(width):
    for digits in (BITS["fair"], BITS["biased"], DICE["fair"], DICE["loaded"]):
        assert values("720\n" + wrapped(joined(digits), 50)) == digits.tolist()
        assert values(wrapped(joined(digits), width)) == digits.tolist()
        assert values(joined(chunks(joined(digits), width), " ")) == digits.tolist()


def test_a_table_of_digits_with_line_numbers():
    groups = chunks(chunks(joined(DICE["digits"][:670]), 5), 10)
    text = each("{x}", [f"{n:05}   {joined(row, ' ')}" for n, row in enumerate(groups)])
    assert values(text) == DICE["digits"][:670].tolist()


@pytest.mark.parametrize(
    "numbers",
    [
        RNG.integers(510, 516, 100),
        RNG.integers(10, 100, 100),
        RNG.integers(0, 2**32, 100),
        RNG.integers(2**62, 2**63, 100),
        RNG.integers(10**9, 10**10, 100),
        RNG.integers(98, 103, 100),
        RNG.integers(10, 12, 100),
        [1023] * 50,
        [2**32 - 1] * 50,
    ],
    ids=lambda numbers: str(numbers[0]),
)
def test_numbers_are_not_taken_for_strings(numbers):
    for text in (each("{x}", numbers), table(chunks(list(numbers), 5), between=" ")):
        assert values(text) == list(numbers)


def test_each_reading_of_groups_offers_the_other():
    pins = RNG.integers(0, 10**4, 300)
    text = each("{x:04}", pins)
    assert values(text) == pins.tolist()
    digits = values(text, **advice(opened(text).other_readings, "format"))
    assert joined(digits) == text.replace("\n", "")
    for template, numbers in (("{x:010}", RNG.integers(0, 10**10, 300)), ("{x:08b}", list(SOUND))):
        text = each(template, numbers)
        assert joined(values(text)) == text.replace("\n", "")
        assert values(text, **advice(opened(text).other_readings, "format")) == list(numbers)
    text = each("{x}", [part.hex() for part in chunks(SOUND[:416], 4)])
    assert values(text, **advice(opened(text).other_readings, "format")) == list(SOUND[:416])
    text = b64(SOUND[:417])
    assert joined(values(text, **advice(opened(text).other_readings, "format"))) == text


def test_binary_numbers_without_their_zeros():
    for template in ("{x:b}", "{x:#b}"):
        assert values(each(template, list(SOUND))) == list(SOUND)


@pytest.mark.parametrize("stuck", ["00", "00000000"])
def test_hexadecimal_that_shows_late_is_never_read_in_part(stuck):
    words = [0] * 500 + np.frombuffer(SOUND[:416], f">u{len(stuck) // 2}").tolist()
    text = each(f"{{x:0{len(stuck)}x}}", words)
    for options in ({}, {"missing": "omit"}):
        assert values(text, **advice([refusal(text, **options).message], "format")) == words


def test_the_digits_of_a_constant():
    with localcontext(prec=1001):
        root = str(Decimal(2).sqrt())
    fraction = root[2:]
    counted = [
        f"{joined(chunks(part, 10), ' ')} : {50 * n}"
        for n, part in enumerate(chunks(fraction, 50), 1)
    ]
    for text in (root, wrapped(root, 68, "{x}\\"), f"Root of two\nr = 1.\n{each('{x}', counted)}"):
        check(opened(text), "integers", [1, *map(int, fraction)])
    assert values("0.5\n" + each("{x}", range(10, 90)), values="samples")[:2] == [0.5, 10]


@pytest.mark.parametrize("type", "duxXobf")
def test_dieharder_types_under_a_header_in_any_order(type):
    numbers = RNG.random(50).round(6) if type == "f" else RNG.integers(0, 2**32, 50)
    body = each("{x:10" + type.replace("u", "d") + "}", numbers)
    for fields in RNG.permuted(
        np.tile([f"type: {type}", "count: 50", "numbit: 32"], (3, 1)), axis=1
    ):
        assert values(f"#====\n# generator\n{each('{x}', fields)}{body}") == numbers.tolist()
    assert "declares 301" in said(opened(f"type: {type}\ncount: 301\nnumbit: 32\n{body}"))


SYMBOL_FORMS = {
    "lines": lambda words: each("{x}", words),
    "spaces": lambda words: joined(words, " "),
    "rows": lambda words: table(chunks(words, 7), between=", "),
    "header": lambda words: each("{x}", words, "outcome\n"),
    "banners": lambda words: each("{x}", words, "Now tossing it 70 times\n") + "That is all\n",
    "indexed": lambda words: each('"{n}","{x}"', words, '"","x"\n'),
    "dated": lambda words: each("2024-05-01 {t};{n};{x}", words, "when;toss;side\n"),
    "log": lambda words: each("Flip {n}: {x}", words),
    "stamped": lambda words: each("{t} {x}", words),
    "Python": repr,
    "JSON": json.dumps,
    "JSON Lines": lambda words: each(
        "{x}", [json.dumps({"n": n, "side": w}) for n, w in enumerate(words)]
    ),
}


@pytest.mark.parametrize(
    ("form", "faces"),
    list(zip(SYMBOL_FORMS, ["H T", "表 裏", "True False", "rock paper scissors"] * 3, strict=True)),
)
def test_symbols(form, faces):
    faces = faces.split()
    for shares in ([1, 1, 1], [30, 1, 1], [1, 0, 0]):
        chances = np.array(shares[: len(faces)]) / sum(shares[: len(faces)])
        words = np.random.default_rng(2).choice(faces, 70, p=chances).tolist()
        check(opened(SYMBOL_FORMS[form](words)), "symbols", words)


@pytest.mark.parametrize("width", [5, 10, 60, 1200])
def test_strings_of_symbols(width):
    for letters in (
        RNG.choice([*"HT"], 1200),
        RNG.choice([*"HT"], 1200, p=[0.9, 0.1]),
        RNG.choice([*"ACGT"], 1200),
    ):
        check(opened(">a first sequence\n" + wrapped(joined(letters), width)), "symbols", letters)


@pytest.mark.parametrize(
    "alphabet",
    [
        string.ascii_lowercase,
        string.ascii_uppercase + string.digits,
        string.ascii_letters + string.digits,
        string.ascii_letters + string.digits + string.punctuation,
    ],
    ids=len,
)
@pytest.mark.parametrize("length", [8, 32])
def test_tokens(alphabet, length):
    letters = RNG.choice([*alphabet], 60 * length)
    check(opened(wrapped(joined(letters), length)), "symbols", letters)
    if alphabet.isalnum():
        check(
            opened("id,token\n" + wrapped(joined(letters), length, "{n},{x}")), "symbols", letters
        )
        check(opened(wrapped(joined(letters), length, "k_{x}")), "symbols", letters)


def test_other_tokens_and_symbols():
    tokens = [RNG.bytes(32) for _ in range(50)]
    for spell in (
        b64,
        bytes.hex,
        lambda token: base64.urlsafe_b64encode(token).decode().rstrip("="),
    ):
        assert values(each("{x}", list(map(spell, tokens)))) == list(b"".join(tokens))
    ids = [uuid.UUID(bytes=token[:16], version=4) for token in tokens]
    random_bytes = [b for id in ids for at, b in enumerate(id.bytes) if at not in (6, 8)]
    assert values(each("{x}", list(map(str, ids)))) == random_bytes
    ranks = [*map(str, range(2, 11)), *"JQKA"]
    cards = [rank + suit for rank in ranks for suit in "SHDC"]
    phrases = [
        f"{rank} of {suit}" for rank in ("Ace", "King", "Two") for suit in ("clubs", "hearts")
    ]
    for names in (ranks, cards, phrases, ["00", *map(str, range(37))], [*"ABCDEF"]):
        drawn = RNG.choice(names, 400)
        check(opened(each("{x}", drawn)), "symbols", drawn)
    hands = [RNG.choice(cards, 5, replace=False) for _ in range(100)]
    check(opened(table(hands, between=" ")), "draws", hands)


def test_a_rare_symbol_is_no_banner():
    drops = RNG.choice(["common", "rare"], 600).tolist()
    drops[3], drops[500] = "epic", "legendary"
    check(opened(each("{x}", drops, "drop\n")), "symbols", drops)
    assert set(values(each("{x}", ["Heads", "tails", "Tails.", "Tails", "Heads"] * 9))) == {
        "Heads",
        "tails",
    }


def test_missing_symbols_and_prose():
    flips = RNG.choice(["Heads", "Tails"], 100).tolist()
    text = each("{x}", [*flips[:50], "NA", *flips[50:]])
    assert values(text, **advice([refusal(text).message], "missing")) == flips
    prose = json.__doc__.translate(dict.fromkeys(map(ord, string.digits)))
    refusal(prose)


@pytest.mark.parametrize(
    "data",
    [
        SOUND[:40] + b"\xff" * 4056,
        SOUND[:100] + bytes(3996),
        SOUND[:32] * 128,
        bytes(range(256)) * 16,
    ],
    ids=["sticks at FF", "sticks at 00", "cycle", "counter"],
)
def test_the_columns_of_a_faulty_stream_are_no_labels(data):
    for text in (
        BYTE_FORMS["spaced"](data),
        wrapped(data.hex(), 60),
        table(chunks(data, 16), between=" "),
    ):
        assert values(text) == list(data)
