"""Settings that several views share, and which sources a view suits."""

from randscope.core.params import Flag
from randscope.views.tracks.channel import Channel

UNIFORMS = Flag(
    "uniforms", False, "Show the generator's uniforms instead of the samples", label="Uniforms"
)


def has_use(name: str, channel: Channel) -> bool:
    return name != "uniforms" or channel.has_other_uniforms


def always(channel: Channel) -> bool:
    return True


def is_ordered(channel: Channel) -> bool:
    return channel.kind != "tally"


def is_generator(channel: Channel) -> bool:
    """Of random numbers: quasi-random points have no seeds to compare or to drive queues with."""
    return not (channel.subject.external or channel.quasi_random)


def gives_uniforms(channel: Channel) -> bool:
    return not channel.holds_samples
