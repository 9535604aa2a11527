"""Finite-element models that several tests share. Each is built once."""

from functools import cache

from brbdetail.verify.model import ShellModel, Subjects
from tests.support import designed, settings_with

PLAIN = settings_with(gusset={"corner": "welded", "beam_joint": "by others"})


def subject_of(brace, results, fabrication):
    return Subjects(results, fabrication).of(brace)


@cache
def model_of(settings=PLAIN, **frame):
    results, fabrication = designed(settings=settings, **frame)
    return ShellModel(subject_of(results.braces[0], results, fabrication))
