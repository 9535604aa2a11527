"""Turns the shape of an expression into mathematics to be set: fractions, roots, scripts and brackets.

A line is built once for all the numbers that can fill its slots, and broken here into pieces short enough for
the page, since browsers do not break MathML.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from brbdetail.report.maths.expression_shape import Shape
from brbdetail.report.maths.number_format import Number, NumberStyle

Kind = Literal["name", "word", "unit", "number", "slot", "sign", "row", "sub", "sup", "frac", "root", "fence"]

JUXTAPOSED = "\N{INVISIBLE TIMES}"
LONGEST = 82
"""About how many characters fit on a line."""

_SUM, _NEGATIVE, _PRODUCT, _FRACTION, _POWER, _ATOM = range(6)
_TOKENS = ("name", "sub", "number", "slot")
_FUNCTIONS = {"atan": "arctan", "log": "ln"}


class Node(NamedTuple):
    kind: Kind
    text: str = ""
    """Of a token; or a fence's two brackets."""
    parts: tuple["Node", ...] = ()


_SLOT = Node("slot")


@dataclass(frozen=True, eq=False, slots=True)
class Formula:
    """Formula, substitution and result, each as pieces between which a line may break."""

    stages: tuple[tuple[Node, ...], ...]


class Result(NamedTuple):
    """The end of a line: a relation, a slot and a unit."""

    relation: str
    style: NumberStyle
    unit: str


@lru_cache(maxsize=1 << 13)
def line(
    symbol: str, shape: Shape | None, styles: tuple[NumberStyle, ...], results: tuple[Result, ...]
) -> Formula:
    """`symbol = formula = substitution = results`. With no `styles` there is no substitution."""
    stages = []
    if shape is not None:
        stages.append(_stage(symbol, shape, None))
        symbol = ""
        if styles:
            stages.append(_stage("", shape, styles))
    for result in results:
        stages.append(_ending(symbol, result))
        symbol = ""
    return Formula(tuple(stages))


@lru_cache(maxsize=1 << 12)
def _stage(symbol: str, shape: Shape, styles: tuple[NumberStyle, ...] | None) -> tuple[Node, ...]:
    """`symbol = formula`; or with `styles`, `= substitution`."""
    node, _ = _node(shape, None if styles is None else iter(styles))
    start = [name(symbol)] if symbol else []
    return tuple(_pieces(_row(*start, _sign("="), node) if symbol or styles else node))


@lru_cache(maxsize=1 << 10)
def _ending(symbol: str, result: Result) -> tuple[Node, ...]:
    start = [name(symbol)] if symbol else []
    return tuple(_pieces(_row(*start, _sign(result.relation), _number(_SLOT, result.style, result.unit)[0])))


@lru_cache(maxsize=1 << 12)
def name(symbol: str) -> Node:
    base, _, subscript = symbol.partition("_")
    node = Node("word" if len(base) > 3 else "name", base)
    return Node("sub", parts=(node, Node("word", subscript.replace("_", ",")))) if subscript else node


def _row(*parts: Node) -> Node:
    flat = tuple(inner for part in parts for inner in (part.parts if part.kind == "row" else (part,)))
    return flat[0] if len(flat) == 1 else Node("row", parts=flat)


@lru_cache(maxsize=32)
def _sign(text: str) -> Node:
    return Node("sign", text)


def _fence(node: Node, brackets: str = "()") -> Node:
    return Node("fence", brackets, (node,))


@lru_cache(maxsize=1 << 10)
def _number(digits: Node, style: NumberStyle, unit: str = "") -> tuple[Node, int]:
    parts = [digits]
    if style.exponent:
        exponent = Node("number", str(style.exponent).replace("-", "−"))
        parts += [Node("number", "×"), Node("sup", parts=(Node("number", "10"), exponent))]
    if style.degrees:
        parts.append(Node("word", "°"))
    if unit:
        parts.append(Node("unit", unit))
    if style.negative:
        return _row(Node("number", "−"), *parts), _NEGATIVE
    return _row(*parts), _ATOM if len(parts) == 1 else _PRODUCT


def _node(shape: Shape, styles: Iterator[NumberStyle] | None) -> tuple[Node, int]:
    """The node and how tightly it binds; in symbols, or with a slot in each style."""
    op = shape[0]
    if op == "exact":
        return Node("name" if shape[1] == "π" else "number", shape[1]), _ATOM
    if op in ("name", "amount") and styles is not None:
        return _number(_SLOT, next(styles))
    if op == "name":
        return name(shape[1]), _ATOM
    if op == "amount":
        amount: Number = shape[1]
        return _number(Node("number", amount.digits), amount.style, shape[2])
    if op == "/" and shape[1][0] == "/":  # a / b / c is a / (b c)
        return _node(("/", shape[1][1], ("*", shape[1][2], shape[2])), styles)
    return _operation(op, [_node(part, styles) for part in shape[1:]], styles is None)


def _operation(op: str, operands: list[tuple[Node, int]], in_symbols: bool) -> tuple[Node, int]:
    nodes = [node for node, _ in operands]

    def bound(index: int, least: int) -> Node:
        """An operand, in brackets if it binds too loosely or would put two signs together."""
        node, binding = operands[index]
        signed = _first(node).text == "−" and (index > 0 or op == "neg")
        return _fence(node) if binding < least or signed else node

    if op == "+":
        return _row(nodes[0], _sign("+"), bound(1, _SUM)), _SUM
    if op == "-":
        return _row(nodes[0], _sign("−"), bound(1, _PRODUCT)), _SUM
    if op == "neg":
        return _row(Node("number", "−"), bound(0, _PRODUCT)), _NEGATIVE
    if op == "*":
        left, right = bound(0, _NEGATIVE), bound(1, _PRODUCT)
        last = left.parts[-1] if left.kind == "row" else left
        clear = _first(right).kind not in ("number", "slot", "frac") and last.kind not in ("unit", "frac")
        return _row(left, _sign(JUXTAPOSED if clear and in_symbols else "×"), right), _PRODUCT
    if op == "/":
        return Node("frac", parts=tuple(nodes)), _FRACTION
    if op == "**":
        if nodes[1].kind == "frac" and all(part.kind in _TOKENS for part in nodes[1].parts):
            nodes[1] = _row(nodes[1].parts[0], Node("word", "/"), nodes[1].parts[1])
        return Node("sup", parts=(bound(0, _ATOM), nodes[1])), _POWER
    if op == "sqrt":
        return Node("root", parts=(nodes[0],)), _POWER
    if op == "abs":
        return _fence(nodes[0], "||"), _ATOM
    listed = [part for node in nodes for part in (_sign(","), node)][1:]
    return _row(Node("word", _FUNCTIONS.get(op) or op), _fence(_row(*listed))), _POWER


def _first(node: Node) -> Node:
    return _first(node.parts[0]) if node.kind in ("row", "sup") else node


@lru_cache(maxsize=1 << 12)
def _length(node: Node) -> float:
    lengths = [_length(part) for part in node.parts]
    match node.kind:
        case "slot":
            return 5.5
        case "sign":
            return 0.4 if node.text == JUXTAPOSED else 2
        case "frac":
            return max(lengths) + 1
        case "sub" | "sup":
            return lengths[0] + 0.7 * lengths[1]
    return len(node.text) + sum(lengths) + 2 * (node.kind == "root")


def _opened(node: Node) -> list[Node]:
    """The same mathematics as a run of nodes, none too long for a line."""
    if node.kind != "row" and (_length(node) <= LONGEST or not node.parts or node.kind == "sub"):
        return [node]

    def bracketed(part: Node, brackets: str = "[]") -> list[Node]:
        return [Node("word", brackets[0]), *_opened(part), Node("word", brackets[1])]

    def raised(run: list[Node], exponent: Node) -> list[Node]:
        return [*run[:-1], Node("sup", parts=(run[-1], exponent))]

    match node.kind:
        case "fence":
            if node.text == "||":
                return [Node("word", "abs"), *bracketed(node.parts[0], "()")]
            return bracketed(node.parts[0], node.text)
        case "frac":
            return [*bracketed(node.parts[0]), _sign("/"), *bracketed(node.parts[1])]
        case "root":
            return raised(bracketed(node.parts[0]), Node("number", "0.5"))
        case "sup":
            return raised(_opened(node.parts[0]), node.parts[1])
    return [inner for part in node.parts for inner in _opened(part)]


def _pieces(stage: Node) -> Iterator[Node]:
    """A long stage breaks before + and − or after a comma, and within a term only if that is too long."""
    if _length(stage) <= LONGEST:
        yield stage
        return
    for term in _split(_opened(stage), ("+", "−", "/")):
        if _length(_row(*term)) <= LONGEST:
            yield _row(*term)
        else:
            yield from (_row(*factor) for factor in _split(term, ("×", JUXTAPOSED)))


def _split(run: list[Node], signs: tuple[str, ...]) -> list[list[Node]]:
    groups: list[list[Node]] = [[]]
    for node in run:
        if groups[-1] and ((node.kind == "sign" and node.text in signs) or groups[-1][-1] == _sign(",")):
            groups.append([])
        groups[-1].append(node)
    return groups
