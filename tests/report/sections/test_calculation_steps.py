import math
import random
import sys
from decimal import Context

import pytest

from brbdetail.calc import terms
from brbdetail.calc.check import Check
from brbdetail.calc.terms import ANGLE, FORCE, LENGTH, MOMENT, NUMBER, STRESS, constant, given, solved, step
from brbdetail.report.html import mathml
from brbdetail.report.maths.number_format import ratio_text, rounded
from brbdetail.report.model.document import Equation, Givens, Paragraph
from brbdetail.report.sections.calculation_steps import Working
from tests.report.reading import calculate, misprints, read_line


@pytest.fixture(autouse=True)
def traced():
    with terms.tracing():
        yield


def worked(*items, units="si"):
    working = Working("s", units)
    for item in items:
        working.check(item) if isinstance(item, Check) else working.values([item])
    return working.blocks


def markups(blocks):
    return [mathml.filled(b.formula, b.numbers) for b in blocks if isinstance(b, Equation)]


def stages(*items, units="si"):
    return [read_line(markup).stages for markup in markups(worked(*items, units=units))]


def force(symbol, value):
    return given(symbol, value, FORCE)


def test_euler_load_by_hand_in_both_unit_systems():
    E, I, L = given("E", 200e3, STRESS), given("I_sc", 40e6, terms.INERTIA), given("L", 5080.0, LENGTH)
    load = step("P_cr", terms.pi() ** 2 * E * I / L**2)
    (si,), (us,) = (map(read_line, markups(worked(load, units=units))) for units in ("si", "us"))
    assert si.stages[:2] == [
        "P_cr=(((pi)**(2)*E*I_sc)/((L)**(2)))",
        "=(((pi)**(2)*200000*40*(10)**(6))/((5080)**(2)))",
    ]
    assert si.results == [("=", pytest.approx(3.0596e6), "N"), ("=", 3059.6, "kN")]
    assert us.stages[1] == "=(((pi)**(2)*29008*96.1)/((200)**(2)))"
    assert us.results == [("=", 687.82, "kip")]


def test_signs_are_written_as_a_person_would():
    a, b = given("a", 3.0), given("b", 4.0)
    values = a - -a * b, -(-a / b), (-a) ** 2 + abs(b) ** 2, abs(-a) + a * -b, (-a) ** 3
    lines = stages(*(step(f"y_{i}", value) for i, value in enumerate(values)))
    assert [line[0][4:] for line in lines] == [
        "a+a*b",
        "((a)/(b))",
        "(a)**(2)+(b)**(2)",
        "abs(a)-a*b",
        "((-a))**(3)",
    ]


def test_a_constant_with_a_unit_is_converted():
    length = step("L_n", given("δ", 50.8, LENGTH) + constant(25.4, LENGTH))
    assert stages(length, units="us") == [["L_n=δ+1", "=2+1", "=3"]]


def test_angles_are_in_degrees_inside_a_sine_and_radians_outside():
    angle = given("φ", math.radians(30), ANGLE)
    assert stages(step("x", angle * terms.sin(angle)))[0][1] == "=0.5236*sin(30*pi/180)"


def test_terms_that_nearly_cancel_get_more_digits():
    difference = step("D", force("A", 123456.789) - force("B", 123450.123))
    assert stages(difference)[0][1:3] == ["=123456.789-123450.123", "=6.666"]


def test_terms_that_cancel_exactly_give_zero_and_not_rounding_error():
    H, e = force("H", 1e6 / 3), given("e", 100 / 7, LENGTH)
    moment = step("M", H * e - given("M_0", 1e8 / 21 * (1 + 1e-15), MOMENT))
    first, second = stages(step("V", moment / e))
    assert float(moment) != 0
    assert first[-1] == "≈0"
    assert second[1].startswith("=((0)/") and calculate(second[-1][1:]) == 0


def test_a_step_is_printed_once_though_built_twice_and_again_for_another_value():
    def check(thickness):
        capacity = step("R_n", given("t", thickness, LENGTH) * given("f", 50.0, terms.STIFFNESS))
        return Check("x", "X", "", force("P", 100.0), capacity, FORCE)

    blocks = worked(check(10.0), check(10.0), check(12.0))
    assert [b.label for b in blocks if isinstance(b, Equation) and b.label] == ["(1)", "(2)"]
    assert [b.text for b in blocks if isinstance(b, Paragraph)] == ["From above: R_n (1)"]
    assert [row[:2] for b in blocks if isinstance(b, Givens) for row in b.rows] == [
        ("P", "100 N"),
        ("t", "10 mm"),
        ("f", "50 N/mm"),
        ("t", "12 mm"),
    ]


def test_equal_results_of_different_working_are_both_printed():
    def capped(length):
        return step(
            "P", terms.least(step("P_e", force("k", 9e9) / given("L", length) ** 2), force("P_y", 100.0))
        )

    assert [line[0].split("=")[0] for line in stages(capped(600.0), capped(900.0))] == [
        "P_e",
        "P",
        "P_e",
        "P",
    ]


def test_two_steps_of_one_name_in_one_formula_carry_their_line_numbers():
    weaker = terms.least(*(step("R_n", 2 * force("F", value)) for value in (3.0, 4.0)))
    assert stages(step("R", weaker))[-1][0] == "R=min(R_n(1),R_n(2))"


def test_a_symbol_tagged_with_its_end_refers_to_the_untagged_line():
    lines = stages(step("K_g", given("a", 1.0) / 7), step("K_g,1", given("a_1", 1.0) / 7))
    assert lines[1] == ["K_g,1=K_g", "=0.14286"]


def test_a_root_comes_after_what_it_needs_and_before_both_sides_of_its_equation():
    area = step("A", given("b", 2.0) * given("h", 1.0))
    root = solved("x", math.sqrt(2), NUMBER, lambda x: (step("y", x**2), area + 0 * x))
    assert [line[0].split("=")[0] for line in stages(root)] == ["A", "x", "y", "Left", "Right"]
    assert [row[0] for b in worked(root) if isinstance(b, Givens) for row in b.rows] == ["b", "h"]


def test_plain_floats_print_and_a_failure_says_its_cure():
    blocks = worked(Check("x", "X", "", 3000.0, 2000.0, FORCE, cure="thicken it"))
    assert [read_line(markup).stages for markup in markups(blocks)] == [
        ["Ratio=((3000)/(2000))", "=((3000)/(2000))", "=1.500", ">1"]
    ]
    assert (blocks[-2].note, blocks[-1].text) == ("FAILS", "To pass: thicken it.")


@pytest.mark.parametrize("capacity", [0.0, -5.0, math.nan, math.inf])
def test_no_capacity_is_a_failure_and_not_a_number(capacity):
    blocks = worked(Check("x", "X", "", force("P", 10.0), step("R", 2 * force("r", capacity)), FORCE))
    assert (blocks[-1].note, blocks[-1].tone, blocks[-1].numbers) == ("FAILS: no capacity", "fail", ())


def test_a_ratio_just_over_one_never_reads_as_one():
    assert [ratio_text(ratio) for ratio in (0.9996, 1.0, 1.00001)] == ["1.000", "1.000", "1.001"]


def test_a_demand_of_minus_zero_gives_a_ratio_with_no_sign():
    assert ratio_text(Check("x", "X", "", -0.0, 5.0, FORCE).ratio) == "0.000"


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.0, "0"),
        (-12.5, "−12.5"),
        (200000, "200000"),
        (999999.7, "1×10⁶"),
        (12345678, "12.346×10⁶"),
        (0.00123456, "0.0012346"),
        (0.000123456, "123.46×10⁻⁶"),
    ],
)
def test_rounding(value, text):
    assert str(rounded(value)) == text


def test_rounding_agrees_with_decimal_arithmetic():
    rng = random.Random(3)
    edges = [0.001, 0.00099999, 0.000999996, 9.99996, 99998.9, 99999.4, 99999.6, 100000.0]
    for value in (*edges, *(10 ** rng.uniform(-4, 7) for _ in range(2000))):
        number, expected = rounded(value), Context(prec=5).create_decimal_from_float(value)
        assert number.value == float(expected)
        assert number.digits == f"{expected.scaleb(-number.style.exponent).normalize():f}"


def test_lines_of_one_form_keep_their_own_numbers_and_units():
    x = given("x", 254.0, LENGTH)
    twice, apart = step("y", x + x), step("y", x + given("x", 508.0, LENGTH))
    assert stages(twice, apart) == [["y=x+x", "=254+254", "=508"], ["y=x+x", "=254+508", "=762"]]
    assert stages(apart, units="us") == [["y=x+x", "=10+20", "=30"]]
    assert stages(step("y", force("x", 4448.2216) + force("x", 8896.4432)), units="us")[0][1] == "=1+2"


def test_a_term_that_is_not_printed_does_not_take_the_next_ones_slot():
    a, b, c = given("a", 2.0), given("b", 3.0), given("c", 5.0)
    assert stages(step("y", (a + 0 * b) * terms.pi() * c)) == [["y=a*pi*c", "=2*pi*5", "=31.416"]]


def test_no_cache_keeps_a_term_alive():
    inputs = force("P", 12.25), force("r", 45.75)
    before = list(map(sys.getrefcount, inputs))
    working = Working("s", "si")
    working.check(Check("x", "X", "", inputs[0], step("R", 3 * inputs[1]), FORCE))
    working.summary()
    assert list(map(sys.getrefcount, inputs)) != before
    del working
    assert list(map(sys.getrefcount, inputs)) == before


def test_dimensions_follow_the_arithmetic():
    P, L, angle = force("P", 6.0), given("L", 2.0, LENGTH), given("θ", 0.5, ANGLE)
    for value, number, dim in (
        (P * L, 12, MOMENT),
        (P / L**2, 1.5, STRESS),
        (P * (1 / L), 3, terms.STIFFNESS),
        (terms.sqrt(L * L) / 4, 0.5, LENGTH),
        (terms.greatest(0, 1 - L), 0, LENGTH),
        (angle + angle, 1, ANGLE),
        (2 * angle, 1, NUMBER),
    ):
        assert (value, value.dim) == (number, dim)


def random_expression(rng, depth):
    """A length, so that both unit systems can print it."""
    if depth == 0 or rng.random() < 0.1:
        value = rng.choice([1, 1, -1]) * 10 ** rng.uniform(-4, 7)
        return (
            constant(value, LENGTH) if rng.random() < 0.1 else given(f"x_{rng.getrandbits(9)}", value, LENGTH)
        )

    def part():
        return random_expression(rng, depth - 1)

    angle = given("φ", rng.uniform(-1.5, 1.5), ANGLE)
    return rng.choice(
        [
            lambda: part() + part(),
            lambda: part() - part(),
            lambda: -part(),
            lambda: abs(part() - part()),
            lambda: part() * (part() / part()),
            lambda: part() * part() * part() / part() / part(),
            lambda: part() / (part() / part()),
            lambda: terms.hypot(part(), part()),
            lambda: (part() ** 2) ** 1.5 / part() ** 2,
            lambda: part() ** -1 * part() ** 2,
            lambda: terms.least(part(), terms.greatest(part(), part(), 0)),
            lambda: rng.choice([-0.75, 1 / 3, math.sqrt(3), math.pi, rng.random()]) * part(),
            lambda: part() * rng.choice([terms.sin, terms.cos, terms.tan])(angle - angle / 3) ** 2,
            lambda: part() * terms.atan(part() / part()) * terms.log(1.5 + terms.tanh(part() / part())),
        ]
    )()


@pytest.mark.parametrize("units", ["si", "us"])
def test_random_formulas_however_long_give_their_printed_results(units):
    rng = random.Random(8)
    values = []
    while len(values) < 400:
        try:
            values.append(step(f"y_{len(values)}", random_expression(rng, rng.randint(1, 3))))
        except ZeroDivisionError:
            continue
    printed = markups(worked(*values, units=units))
    wrong, tried = misprints(printed)
    assert wrong == [] and tried > 300
    assert sum(markup.count("<math>") > 6 for markup in printed) > 20, "some are long enough to be broken"


def test_the_reader_notices_a_wrong_digit():
    (markup,) = markups(worked(step("A", given("b", 123.0) * given("h", 456.0))))
    assert misprints([markup]) == ([], 1)
    assert misprints([markup.replace("456", "457")])[0]
