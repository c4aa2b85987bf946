import headwater as hw
from headwater.io import Upload


def upload(content, name="input.csv"):
    """Text in which `` / `` ends a line, or bytes."""
    data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
    return Upload(name, data)


def read(*contents, **options):
    return hw.read_observations(*map(upload, contents), **options)


def spoken(seen):
    """``B@03-06<A`` fell ill on 6 March and names A, ``(C)`` is no case, ``A~C`` another tie."""
    words, claimed = set(), set()
    for node in seen.network:
        onset, named = seen.onsets.get(node), sorted(seen.named_infectors.get(node, ()))
        when = f"@{onset:%m-%d}" if hasattr(onset, "month") else f"@{onset}" * (onset is not None)
        word = f"{node}{when}{''.join(f'<{x}' for x in named)}"
        words.add(word if node in seen.infected else f"({word})")
        claimed |= {frozenset((node, other)) for other in named}
    words |= {"~".join(sorted(x)) for x in seen.network.edges if frozenset(x) not in claimed}
    return {word.replace(" ", "_") for word in words}


def words(text):
    return set(text.split())
