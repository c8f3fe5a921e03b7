import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rudderfea.case import quantities


@pytest.mark.parametrize(("units", "factor"), quantities.COMMON.items())
def test_the_common_factors_are_pints(units, factor):
    assert quantities.by_pint(*units) == approx(factor, rel=1e-14)


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("5,49 m", "mm", 5490),
        ("1 1/2 in", "mm", 38.1),
        ('⅜"', "mm", 9.525),
        ("−4.137m", "mm", -4137),
        ("5.04 m²", "mm^2", 5.04e6),
        ("12 kt", "mm/s", 12 * 1852 / 3.6),
        ("12 knots", "mm/s", 12 * 1852 / 3.6),
        ("1000 kgf", "N", 9806.65),
        ("235 N/mm2", "MPa", 235),
        ("2 kNm", "N·m", 2000),
    ],
)
def test_a_quantity_as_people_type_it(text, unit, value):
    assert quantities.parse(text, unit) == approx(value)


@pytest.mark.parametrize(
    "text", ["1,300 mm", "1/0 in", "9**9**9 m", "5 m + 3", "1e999", "nan", "m", "5 degC"]
)
def test_what_is_unclear_is_refused(text):
    with pytest.raises(ValueError, match=r"\w+ \w+"):
        quantities.parse(text, "mm")


@given(st.text('0123456789.,-/*^e mkNin²"', max_size=14))
def test_any_text_gives_a_finite_number_or_a_reason(text):
    try:
        assert math.isfinite(quantities.parse(text, "mm"))
    except ValueError as error:
        assert str(error)
