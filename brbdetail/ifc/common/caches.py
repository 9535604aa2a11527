"""A cache that lives, and dies, with one object."""

import weakref
from collections.abc import Callable
from functools import cache, partial
from types import MethodType
from typing import TypeVar

T = TypeVar("T")


def method_cache(method: Callable[..., T]) -> Callable[..., T]:
    """For an object to keep as its own attribute. The caller must keep the object, as the cache does not.

    `cache(self.method)` would make a circle of references, and so hold the object and all its answers until
    Python next looks for garbage, which in a large run may be never.
    """
    assert isinstance(method, MethodType)
    return cache(partial(method.__func__, weakref.proxy(method.__self__)))
