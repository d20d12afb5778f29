"""The format of tokens and passphrases: which of their parts are drawn from one set of symbols."""

import re
from collections import Counter
from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass, field
from functools import lru_cache

from randscope.core.messages import Message, Remedy, note
from randscope.core.text import counted, listed

_FEWEST_TOKENS = 20
_STRAYS = 0.02  # as a share of the tokens; so few of another class do not change a place's class
_UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-([89ab])[0-9a-f]{3}-[0-9a-f]{12}", re.I)
_PASSPHRASE = re.compile(r"[^\W\d_]{2,}([-_.+:/])[^\W\d_]{2,}(?:\1[^\W\d_]{2,})*")
_EVERY_PLACE = Remedy("use {} to read all the places together", "format", "characters")


@dataclass(frozen=True)
class TokenFormat:
    """Tokens that are read character by character, without those that the format dictates."""

    length: int = 0
    dictated: dict[int, str] = field(default_factory=dict)  # by place, the characters to leave out
    classes: frozenset[str] = frozenset()  # those that are read, where the places differ in class
    other_places: frozenset[int] = frozenset()  # which hold other classes
    notes: tuple[Message, ...] = ()

    def symbols(self, token: str) -> list[str]:
        free = [(at, c) for at, c in enumerate(token) if c not in self.dictated.get(at, "")]
        if self.classes and len(token) != self.length:  # its places have shifted
            return [c for _, c in free if _class_of(c) in self.classes]
        return [c for at, c in free if at not in self.other_places]


@dataclass(frozen=True)
class PassphraseFormat:
    """Words with a sign between them, which are read word by word."""

    joiner: str
    other_places: frozenset[int] = frozenset()  # whose words come from other lists
    notes: tuple[Message, ...] = ()

    def symbols(self, token: str) -> list[str]:
        words = enumerate(token.split(self.joiner))
        return [word for at, word in words if word and at not in self.other_places]


def token_format(tokens: Sequence[str], by_class: bool) -> TokenFormat | None:
    """None if every character is to be read. `by_class` keeps letters and digits apart."""
    length, regular = (Counter(map(len, tokens)) or Counter([0])).most_common(1)[0]
    if regular < max(_FEWEST_TOKENS, len(tokens) / 2):
        return None
    usual = [token for token in tokens if len(token) == length]
    places = [Counter(place) for place in zip(*usual, strict=True)]
    dictated = {at: usual[0][at] for at, seen in enumerate(places) if len(seen) == 1}
    # Classes decide, and not the characters seen: a generator whose low bit alternates also gives
    # each place characters of its own, and that is a fault.
    classes = {at: _classes_in(seen) for at, seen in enumerate(places) if at not in dictated}
    groups = _overlapping(classes) if by_class else []
    if len(groups) < 2:
        # Stuck places are a fault among few symbols, or if they are most of what follows a prefix.
        start = min(classes, default=0)
        prefix = max((at + 1 for at in range(start) if not usual[0][at].isalnum()), default=0)
        varied = len(set("".join(tokens))) >= 10 and len(dictated) - prefix < (length - prefix) / 2
        if not (dictated and varied and regular >= 0.9 * len(tokens)):
            return None
    notes = []
    if dictated:
        fixed = counted(len(dictated), "character")
        notes.append(note(f"left out: {fixed} that every token has in the same place"))
    if (uuid := _UUID.search(usual[0])) and all(_UUID.match(t, uuid.start()) for t in usual):
        dictated[uuid.start(1)] = "89abAB"
        notes.append(note("left out: the character of each UUID that holds its variant"))
    if len(groups) < 2:
        return TokenFormat(length, dictated, notes=tuple(notes))

    kept = max(groups, key=lambda group: (len(group), len({c for at in group for c in places[at]})))
    others = classes.keys() - kept
    read, unread = ({name for at in group for name in classes[at]} for group in (kept, others))
    which = f"the {_named(unread)} in {counted(len(others), 'place')} of each token"
    notes.append(note(f"left out: {which}; only the {_named(read)} are read", _EVERY_PLACE))
    first = min(kept)
    if read == {"digits"} and _starts_a_number([places[at] for at in sorted(kept)]):
        dictated[first] = "123456789"
        notes.append(note("left out: the first digit of each token, which is never 0"))
    return TokenFormat(length, dictated, frozenset(read), frozenset(others), tuple(notes))


def _starts_a_number(places: Sequence[Counter[str]]) -> bool:
    """Whether the first place alone lacks 0, as in numbers from 1000 to 9999."""
    first, *rest = places
    beyond_chance = first.total() >= 66  # 0.9 ** 66 is one in a thousand
    return bool(rest) and beyond_chance and "0" not in first and all("0" in seen for seen in rest)


@lru_cache(1000)
def _class_of(character: str) -> str:
    if not character.isalpha():
        return "digits" if character.isdigit() else "signs"
    case = "capital" if character.isupper() else "small"
    return f"{case} {'vowels' if character in 'aeiouAEIOU' else 'consonants'}"


def _classes_in(place: Counter[str]) -> set[str]:
    counts = Counter(map(_class_of, place.elements()))
    return {name for name, count in counts.items() if count > _STRAYS * place.total()}


def _named(classes: AbstractSet[str]) -> str:
    names = set(classes)
    for case in ("capital", "small"):
        if (both := {f"{case} vowels", f"{case} consonants"}) <= names:
            names = (names - both) | {f"{case} letters"}
    return listed(sorted(names))


def _overlapping(places: dict[int, set[str]]) -> list[set[int]]:
    """The places in groups, such that no two groups have anything in common."""
    groups: list[tuple[set[int], set[str]]] = []
    for at, held in places.items():
        members, common = {at}, set(held)
        for group in [group for group in groups if group[1] & held]:
            groups.remove(group)
            members |= group[0]
            common |= group[1]
        groups.append((members, common))
    return [members for members, _ in groups]


def passphrase_format(tokens: Sequence[str]) -> PassphraseFormat | None:
    """For correct-horse-battery, but neither for a key such as xkqv-pwzd nor for T-shirt."""
    joiners = Counter(match[1] for match in map(_PASSPHRASE.fullmatch, tokens) if match)
    joiner, count = (joiners or Counter("-")).most_common(1)[0]
    if count < max(8, 0.9 * len(tokens)):
        return None
    rows = [token.split(joiner) for token in tokens if joiner in token]
    words = [word for row in rows for word in row]
    # A third of all groups of four random letters have no vowel, and nearly every word has one.
    short = [word for word in words if len(word) <= 8]
    spoken = sum(bool(re.search(r"[aeiouy]|[^\0-\x7f]", word, re.I)) for word in short)
    if 2 * len(short) < len(words) or spoken < 0.97 * len(short):
        return None
    # Names such as north-east are few, and each is one symbol.
    if len(set(tokens)) < min(len(tokens) / 2, 2 * len(set(words))):
        return None
    lists = dict(enumerate(map(set, zip(*rows, strict=False))))
    groups = _overlapping(lists)
    # Words from one long list seldom recur, at the same place or at another.
    recurring = sum(len(rows) - len(seen) for seen in lists.values())
    if len(groups) < 2 or recurring < 10 * len(lists):
        return PassphraseFormat(joiner)
    kept = max(groups, key=lambda group: (len(group), len({w for at in group for w in lists[at]})))
    others = frozenset(lists.keys() - kept)
    which = f"{counted(len(others), 'word')} of each phrase, drawn from another list than the rest"
    whole = Remedy("use {} if each phrase is one symbol", "format", "words")
    return PassphraseFormat(joiner, others, (note(f"left out: {which}", whole),))
