"""Worked equations: the formula, the same with numbers in, and the result."""

import ast
import operator
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from hydrolib.display.agreement import differs
from hydrolib.record.outcomes import magnitude
from hydrolib.units import Q, Quantity
from hydrolib.units.money import resolved
from hydrolib.units.systems import as_shown
from hydrolib.words import digits_text, unit_text

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS: dict[str, Any] = {"sqrt": np.sqrt, "exp": np.exp, "ln": np.log, "log10": np.log10}
_GREEK = {"alpha", "beta", "gamma", "delta", "Delta", "epsilon", "eta", "theta", "mu", "nu"}
_GREEK |= {"pi", "rho", "sigma", "Sigma", "tau", "phi", "omega", "psi", "xi", "zeta", "kappa"}


@dataclass(frozen=True, repr=False)
class Equation:
    latex: str
    text: str
    #: What the formula gives.
    value: Any = None

    def __repr__(self) -> str:
        return self.text

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"


def worked(equation: str, result: tuple[Any, ...], /, **terms: Any) -> Equation:
    """Show an equation as a checking engineer would redo it.

    ``equation`` is written as Python, with ``sqrt``, ``exp``, ``ln``, ``log10`` and ``pi``.
    ``result`` is the library's answer as ``(value, unit, decimals)``. A term is a number, a
    quantity, ``(value, unit)`` or ``(value, unit, decimals)``. An empirical formula takes plain
    numbers.

    The formula is evaluated, and must give the result: a page cannot show one equation while the
    library computes another. In a reader's notebook a difference is only remarked on. With a
    ``result`` of ``(unit, decimals)`` the formula gives the answer, which is kept as ``value``.

    Examples
    --------
    >>> worked("V = Q / A", (Q("2 m/s"), "m/s", 1), Q=(Q("6 m3/s"), "m3/s"), A=(Q("3 m2"), "m2"))
    V = Q / A = 2.0 m/s
    """
    name, _, formula = (part.strip() for part in equation.partition("="))
    tree = ast.parse(formula, mode="eval").body
    given = {key: _with_unit(term) for key, term in terms.items()}
    values = {key: _value(*term) for key, term in given.items()}
    shown = _evaluate(tree, values | {"pi": np.pi})
    if isinstance(result[0], str):
        own = shown if isinstance(shown, Quantity) or result[0] == "%" else Q(shown, result[0])
        result = (Q(own).to(resolved(result[0], own)), *result)
    unit, expected = resolved(result[1], result[0]), magnitude(*result[:2])
    empirical = not isinstance(shown, Quantity) and not Q(1, unit).dimensionless
    got, remark = shown if empirical else magnitude(shown, unit), ""
    if not np.isclose(got, expected, rtol=1e-6, atol=1e-12):
        differs(f"{equation} gives {got} {unit}, but the result is {expected}")
        remark = rf" \\[1ex] &\text{{but the cells above give }} {_shown(*result)}"
        result = (Q(got, unit), *result[1:])
    symbols = _latex(tree, {key: _symbol(key) for key in given}, r"\,")
    numbers = _latex(tree, {key: _shown(*term) for key, term in given.items()}, r" \times ")
    # An empirical formula answers in its own unit, whatever the record is shown in.
    answers = [_number(result[0], unit, result[2])] if empirical else []
    answers.append(_shown(*result))
    answer = " = ".join(dict.fromkeys(answers))
    lines = rf"{_symbol(name)} &= {symbols} \\[1ex] &= {numbers} \\[1ex] &= {answer}{remark}"
    unit, digits = as_shown(unit, result[2], result[0])
    text = (
        f"{equation} = {digits_text(magnitude(result[0], unit), digits)} {unit_text(unit)}".strip()
    )
    return Equation(rf"\begin{{aligned}} {lines} \end{{aligned}}", text, result[0])


def _with_unit(term: Any) -> tuple[Any, ...]:
    if isinstance(term, tuple):
        return term
    return term, f"{term.units:~C}" if isinstance(term, Quantity) and not term.dimensionless else ""


def _value(value: Any, unit: str, digits: int | None = None) -> Any:
    unit = resolved(unit, value)
    return Q(magnitude(value, unit), unit) if unit else np.float64(magnitude(value, unit))


def _evaluate(node: ast.expr, values: dict[str, Any]) -> Any:
    match node:
        case ast.Constant(value=number):
            return number
        case ast.Name(id=name):
            return values[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_evaluate(operand, values)
        case ast.BinOp(left=left, op=op, right=right):
            return _OPERATORS[type(op)](_evaluate(left, values), _evaluate(right, values))
        case ast.Call(func=ast.Name(id=name), args=[argument]):
            return _FUNCTIONS[name](_evaluate(argument, values))
    raise ValueError(f"worked cannot show {ast.unparse(node)}")


def _symbol(name: str) -> str:
    def letter(part: str) -> str:
        return rf"\{part}" if part in _GREEK else part if len(part) == 1 else rf"\mathrm{{{part}}}"

    first, *subscripts = map(letter, name.split("_"))
    return f"{first}_{{{','.join(subscripts)}}}" if subscripts else first


def _shown(value: Any, unit: str, digits: int | None = None) -> str:
    return _number(value, *as_shown(unit, digits, value))


def _number(value: Any, unit: str, digits: int | None = None) -> str:
    number = magnitude(value, unit)
    if digits is None:
        mantissa, _, power = f"{number:,.6g}".partition("e")
        text = mantissa + (rf" \times 10^{{{int(power)}}}" if power else "")
    else:
        text = digits_text(number, digits)
    text = text.replace(",", "{,}").replace("−", "-").replace("∞", r"\infty")
    words = unit_text(unit)
    for sign, latex in {
        " ": r"\ ",
        "-": r"\text{-}",
        "²": "^2",
        "³": "^3",
        "%": r"\%",
        "°": r"^\circ",
    }.items():
        words = words.replace(sign, latex)
    return rf"{text}\ \mathrm{{{words}}}" if unit else text


def _latex(node: ast.expr, names: dict[str, str], times: str) -> str:
    def of(child: ast.expr) -> str:
        return _latex(child, names, times)

    def bracketed(child: ast.expr, needed: bool) -> str:
        return rf"\left({of(child)}\right)" if needed else of(child)

    def factor(child: ast.expr) -> str:
        is_sum = isinstance(child, ast.BinOp) and isinstance(child.op, ast.Add | ast.Sub)
        return bracketed(child, is_sum or of(child).startswith("-"))

    match node:
        case ast.Constant(value=number):
            return _number(number, "")
        case ast.Name(id=name):
            return names.get(name, r"\pi")
        case ast.UnaryOp(operand=operand):
            return f"-{factor(operand)}"
        case ast.Call(func=ast.Name(id="sqrt"), args=[argument]):
            return rf"\sqrt{{{of(argument)}}}"
        case ast.Call(func=ast.Name(id=name), args=[argument]):
            return "\\" + name.replace("10", "_{10}") + bracketed(argument, True)
        case ast.BinOp(left=left, op=ast.Div(), right=right):
            return rf"\frac{{{of(left)}}}{{{of(right)}}}"
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            single = isinstance(left, ast.Name | ast.Constant) and not re.search(r"[ ^-]", of(left))
            power = re.sub(r"^(-?)\\frac\{(\w+)\}\{(\w+)\}$", r"\1\2/\3", of(right))
            return f"{{{bracketed(left, not single)}}}^{{{power}}}"
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            sign = r" \times " if factor(right)[0].isdigit() else times
            return f"{factor(left)}{sign}{factor(right)}"
        case ast.BinOp(left=left, op=ast.Sub(), right=right):
            return f"{of(left)} - {factor(right)}"
        case ast.BinOp(left=left, right=right):
            return f"{of(left)} + {bracketed(right, of(right).startswith('-'))}"
    raise ValueError(f"worked cannot show {ast.unparse(node)}")
