"""The cash flow and its financing as a spreadsheet's formulas, each with the library's value."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from hydrolib.economics.appraisal import SIGNS, Appraisal, Line
from hydrolib.economics.financing import trade
from hydrolib.economics.schedules import residual_value
from hydrolib.studies.finance import Financed
from hydrolib.units import Q
from hydrolib.units.money import resolved
from hydrolib.words import capitalised, unit_text

MONEY, PRICE, RATIO, PERCENT, PLAIN = "#,##0.000", "0.00000", "0.000", "0.00%", "General"
_REFERENCE = re.compile(r"\{(\w+)(?::(all|before))?\}")


@dataclass(frozen=True)
class Entry:
    """A named cell, or a column with a row for each year.

    In a formula, ``{key}`` is a column's cell in the same year, ``{key:before}`` its cell in the
    year before, and ``{key:all}`` the whole of it. No user's text enters a formula.
    """

    sheet: str
    title: str
    value: Any
    formula: str
    style: str
    unit: str = ""


class Model:
    """Named ``cells``, by their names, and yearly ``columns``, by their keys."""

    def __init__(self, plant: Appraisal, financed: Financed | None) -> None:
        self.plant, self.cells, self.columns = plant, dict[str, Entry](), dict[str, Entry]()
        self.money, self.price = (
            unit_text(resolved(unit, plant.capital)) for unit in ("MCUR", "CUR/kWh")
        )
        self.own_price = float(trade(plant).own_price[0])
        self.kinds: dict[str, list[str]] = {kind: [] for kind in SIGNS}
        self._cash_flow()
        if financed:
            self._terms(financed)
            self._trading(financed)
            self._loan(financed)

    def resolved(self, entry: Entry, year: int = 0) -> str:
        """An entry's formula with the addresses of its columns."""

        def address(found: re.Match[str]) -> str:
            sheet = self.columns[found[1]].sheet
            keys = [key for key, column in self.columns.items() if column.sheet == sheet]
            letter = xl_col_to_name(keys.index(found[1]))
            start = letter if sheet == entry.sheet else f"'{sheet}'!{letter}"
            if found[2] == "all":
                return f"{start}$2:{letter}${len(self.plant.years) + 1}"
            # Above the first year stands a heading, which N() reads as zero.
            return f"N({start}{year + 1})" if found[2] else f"{start}{year + 2}"

        return "=" + _REFERENCE.sub(address, entry.formula)

    def _input(
        self, name: str, title: str, value: Any, style: str, unit: str = "", follows: str = ""
    ) -> None:
        self.cells[name] = Entry("Inputs", title, value, follows, style, unit)

    def _result(self, name: str, title: str, value: Any, formula: str, style: str = MONEY) -> None:
        unit = {MONEY: self.money, PRICE: self.price}.get(style, "")
        self.cells[name] = Entry("Results", title, value, formula, style, unit)

    def _add(self, sheet: str, style: str, **columns: tuple[str, Any, str]) -> None:
        unit = self.money if style == MONEY else ""
        for key, (title, values, formula) in columns.items():
            self.columns[key] = Entry(
                sheet, title, getattr(values, "m", values), formula, style, unit
            )

    def _sum(self, *kinds: str, part: str = "{{{}}}") -> str:
        return f"({'+'.join(part.format(key) for kind in kinds for key in self.kinds[kind]) or 0})"

    def _cash_flow(self) -> None:
        plant, price, energy = self.plant, self.own_price, self.plant.generation.m_as("GWh")
        operating = plant.padded(plant.operating)
        self._add("Cash flow", PLAIN, year=("Year", plant.years, ""))
        self._add(
            "Timing",
            PLAIN,
            timing_year=("Year", plant.years, "{year}"),
            age=("Years since operation began", plant.years - operating.argmax(), ""),
            operating=("In operation", operating, ""),
        )
        if price >= 0:
            self._input("tariff", "Mean price of energy", price, PRICE, self.price)
        self._input("energy", "Energy in a year of operation", energy, MONEY, "GWh")
        self._input("discount_rate", "Discount rate", plant.discount_rate, PERCENT)
        sums = {name: line.amount.m_as(plant.npv.units) for name, line in plant.lines.items()}
        built = [sums[name] for name, line in plant.lines.items() if line.kind == "capital"]
        capital = "+".join(f"capital_{number + 1}" for number in range(len(built)))
        for name, line in plant.lines.items():
            title, key = capitalised(name), f"{line.kind}_{len(self.kinds[line.kind]) + 1}"
            self.kinds[line.kind].append(key)
            shares, yearly, amount = plant.padded(line.shares), plant.padded(line.yearly.m), key
            if line.kind == "sales" and price >= 0:
                amount = "tariff*energy"
                alone = operating if key == "sales_1" else 0 * operating
                shares = yearly / (price * energy) if price else alone
            else:
                self._amount(key, title, line, sums[name], capital, sum(built))
            signed = f"{'-' if SIGNS[line.kind] < 0 else ''}{amount}*{{of_{key}}}"
            self._add("Timing", "0.0000", **{f"of_{key}": (title, shares, "")})
            self._add("Cash flow", MONEY, **{key: (title, SIGNS[line.kind] * yearly + 0.0, signed)})
        net, factor = plant.by_year(), (1.0 + plant.discount_rate) ** -plant.years
        self._add("Cash flow", MONEY, net=("Net", net, self._sum(*SIGNS)[1:-1]))
        self._add(
            "Cash flow", "0.0000", factor=("Discount factor", factor, "(1+discount_rate)^-{year}")
        )
        self._add("Cash flow", MONEY, present=("Present value", net * factor, "{net}*{factor}"))
        kinds = "capital", "replacement", "running", "residual"
        costs = f"-SUMPRODUCT({self._sum(*kinds, part='{{{}:all}}')}*{{factor:all}})"
        self._result("net_present_value", "NPV", plant.npv.m, "SUM({present:all})")
        self._result("project_irr", "IRR", plant.irr, _irr("net", plant.irr), PERCENT)
        self._result("present_cost", "Present cost", plant.present_cost.m, costs)
        # A study may keep its source's own ratio, so this one is taken from the lines.
        ratio = 1 + plant.npv.m / plant.present_cost.m
        self._result("benefit_cost", "B/C", ratio, "1+net_present_value/present_cost", RATIO)
        if price >= 0:
            level = "present_cost/energy/SUMPRODUCT({operating:all},{factor:all})"
            title = "Levelised cost, before any income"
            self._result("levelised_cost", title, plant.levelised_cost.m, level, PRICE)

    def _amount(
        self, key: str, title: str, line: Line, amount: float, capital: str, built: float
    ) -> None:
        """A line's sum. It may follow the ``capital``, and a residual value the discount rate."""
        factors, whole, of = [], amount, title
        if line.wear and amount:
            left, formula = _share_left(*line.wear, self.plant)
            self._input(f"{key}_left", f"{title}, over the cost new", left, PERCENT, "", formula)
            factors, whole, of = [f"{key}_left"], amount / left, f"{title}: the cost new"
        if built > 0 and (line.of_capital or line.kind in ("replacement", "residual")):
            self._input(f"{key}_share", f"{of}, over the capital", whole / built, PERCENT)
            factors.append(f"{key}_share*({capital})")
        elif factors:
            self._input(f"{key}_new", of, whole, MONEY, self.money)
            factors.append(f"{key}_new")
        self._input(key, title, amount, MONEY, self.money, "*".join(factors))

    def _terms(self, financed: Financed) -> None:
        terms, plant = dict(financed.terms), self.plant
        unit = resolved("CUR/kWh", plant.capital)
        defaults = {
            "debt_share": financed.loan.debt_share,
            "inflation": plant.inflation,
            "tariff_term": np.count_nonzero(plant.operating),
        }
        terms |= {key: value for key, value in defaults.items() if terms[key] is None}
        for key, title, style, unit_words in (
            ("debt_share", "Loan's share of the capital, unless sculpted", PERCENT, ""),
            ("interest", "Rate of interest", PERCENT, ""),
            ("tenor", "Tenor, within the years of operation", PLAIN, "years"),
            ("grace", "Grace, within the tenor", PLAIN, "years"),
            ("repayment", "Repayment: annuity, equal or sculpted", PLAIN, ""),
            ("target_dscr", "Cover that the lender asks", RATIO, ""),
            ("debt_cap", "Greatest share of a sculpted loan", PERCENT, ""),
            ("tax_rate", "Rate of tax", PERCENT, ""),
            ("depreciation", "Depreciation", PLAIN, "years"),
            ("inflation", "Inflation", PERCENT, ""),
            ("royalty", "Royalty on sales", PERCENT, ""),
        ):
            self._input(key, title, terms[key], style, unit_words)
        if not self.own_price >= 0:
            return
        for name, key, title in (
            ("contract_tariff", "tariff", "Contract's tariff"),
            ("later_tariff", "later_tariff", "Price after the contract"),
        ):
            given = terms[key]
            price, follows = (self.own_price, "tariff") if given is None else (given.m_as(unit), "")
            self._input(name, title, price, PRICE, self.price, follows)
        rise = terms["tariff_indexation"]
        rise, follows = (terms["inflation"], "inflation") if rise is None else (rise, "")
        self._input("tariff_indexation", "Contract's yearly rise", rise, PERCENT, "", follows)
        self._input("tariff_term", "Contract's term", terms["tariff_term"], PLAIN, "years")

    def _trading(self, financed: Financed) -> None:
        plant, loan = self.plant, financed.loan
        flows, sales = loan.trading, self._sum("sales") + "*{index}/{held}"
        held = (1.0 + plant.inflation) ** np.maximum(flows.age, 0)
        self._add("Timing", "0.0000", held=("Rise of prices within the cash flow", held, ""))
        self._add("Financing", PLAIN, loan_year=("Year", plant.years, "{year}"))
        self._add(
            "Financing", RATIO, index=("Price index", flows.index, "(1+inflation)^MAX({age},0)")
        )
        if self.own_price >= 0:
            sold = f"energy*{self._sum('sales', part='{{of_{}}}')}/{{held}}"
            self._add("Financing", RATIO, sold=("Energy (GWh)", flows.energy, sold))
            contract = "contract_tariff*(1+tariff_indexation)^MAX({age},0)"
            sales = f"{{sold}}*IF({{age}}<tariff_term,{contract},later_tariff*{{index}})"
        income = self._sum("income")
        if self.kinds["spared"]:
            spared = f"SUMPRODUCT({self._sum('spared', part='{{{}:all}}')}*{{factor:all}})"
            income = (
                f"({income}+{{operating}}*{spared}/SUMPRODUCT({{operating:all}},{{factor:all}}))"
            )
        costs = f"-({self._sum('running', 'replacement')}+IF({{age}}<0,0,{self._sum('capital')}))"
        self._add(
            "Financing",
            MONEY,
            sales=("Sales", loan.sales, sales),
            income=("Other income", flows.income, income + "*{index}/{held}"),
            dues=("Royalty", loan.royalty, "royalty*{sales}"),
            costs=("Running costs and replacements", flows.costs, costs + "*{index}/{held}"),
            cash=("Cash available", loan.cash_available, "{sales}+{income}-{dues}-{costs}"),
            spent=("Capital", flows.capital, f"IF({{age}}<0,-{self._sum('capital')},0)"),
        )

    def _loan(self, financed: Financed) -> None:
        loan, terms = financed.loan, financed.terms
        flows, first = loan.trading, -int(loan.trading.age[0])
        repaying = (flows.age >= terms["grace"]) & (flows.age < terms["tenor"])
        factor = repaying * (1 + terms["interest"]) ** (terms["grace"] - 1.0 - flows.age)
        worth = np.maximum(loan.cash_available.m, 0) * factor
        profit = (loan.cash_available - loan.interest - loan.depreciation).m
        losses = np.maximum.accumulate(np.maximum(profit.cumsum(), 0)) - profit.cumsum()
        service = (
            'IF(OR({age}<0,{age}>=tenor,debt=0),0,IF({age}<grace,{paid},IF(repayment="annuity",'
            '-PMT(interest,tenor-grace,debt),IF(repayment="equal",debt/(tenor-grace)+{paid},'
            "debt*MAX({cash},0)/SUM({worth:all})))))"
        )
        owed = "IF({age}<tenor-1,{owed:before}*(1+interest)+{drawn}-{service},0)"
        due = "IF(AND({age}>=grace,{age}<tenor),MAX({cash},0)*(1+interest)^(grace-1-{age}),0)"
        basis = "(SUM({spent:all})+building_interest)"
        written = f"IF(AND({{age}}>=0,{{age}}<depreciation),{basis}/depreciation,0)"
        self._add(
            "Financing",
            MONEY,
            drawn=("Drawn from the loan", loan.debt_share * flows.capital, "loan_share*{spent}"),
            paid=("Interest paid", loan.interest, "IF({age}<0,0,interest*{owed:before})"),
            principal=("Principal repaid", loan.principal, "{service}-{paid}"),
            service=("Debt service", loan.debt_service, service),
            owed=("Owed at the year's end", loan.balance, owed),
            written=("Depreciation", loan.depreciation, written),
            profit=("Profit", profit, "{cash}-{paid}-{written}"),
            losses=("Losses carried forward", losses, "MAX({losses:before}-{profit},0)"),
            tax=("Tax", loan.tax, "tax_rate*MAX({profit}-{losses:before},0)"),
            equity=("To equity", loan.equity_flow, "{cash}-{spent}+{drawn}-{service}-{tax}"),
            worth=("Cash, discounted to size a sculpted loan", worth, due),
        )
        self._add(
            "Financing", RATIO, cover=("Cover", loan.dscr, 'IF({service}>0,{cash}/{service},"")')
        )
        carried = "SUMPRODUCT({spent:all},(1+interest)^(-1-{age:all}))"
        waiting = f"INDEX({{cash:all}},{first + 1}):INDEX({{cash:all}},{first}+grace)"
        whole = "SUM({worth:all})"
        borne = f"IF(grace*interest>0,MIN({whole},MAX(MIN({waiting}),0)/interest),{whole})"
        share = f'IF(repayment="sculpted",MIN(debt_cap,{borne}/target_dscr/{carried}),debt_share)'
        idc, added = loan.interest_during_construction.m, "debt-SUM({drawn:all})"
        self._result("loan_share", "Loan's share of the capital", loan.debt_share, share, PERCENT)
        self._result("debt", "Loan, when operation starts", loan.debt.m, f"loan_share*{carried}")
        self._result("building_interest", "Interest during construction", idc, added)
        self._result("min_dscr", "Least debt service cover", loan.min_dscr, _least("cover"), RATIO)
        if (dry := financed.proposal.dry_share) is not None:
            covers = 'IF({service}>0,({cash}-(1-p90_share)*({sales}-{dues}))/{service},"")'
            self._input("p90_share", "Sales of a P90 year, over the mean", dry, PERCENT)
            self._add("Financing", RATIO, dry=("Cover in a P90 year", loan.dry_covers(dry), covers))
            self._result(
                "p90_dscr", "Least cover in a P90 year", loan.dry_dscr(dry), _least("dry"), RATIO
            )
        rate = loan.equity_irr
        self._result(
            "equity_irr", "Return on equity, after tax", rate, _irr("equity", rate), PERCENT
        )


def _share_left(life: int, years_run: int, phasing: Any, plant: Appraisal) -> tuple[float, str]:
    """What :func:`residual_value` leaves of a cost of 1 at the real rate, and its formula."""
    real, rate = (1 + plant.discount_rate) / (1 + plant.inflation) - 1, "discount_rate"
    if plant.inflation:
        rate = f"((1+discount_rate)/{1 + plant.inflation:.12g}-1)"
    formula = f"PV({rate},{-years_run % life},-1)/PV({rate},{life},-1)"
    if np.size(phasing) > 1:
        shares = enumerate(reversed(phasing))
        formula += f"*({'+'.join(f'{share:.12g}*(1+{rate})^{n}' for n, share in shares)})"
    return residual_value(Q(1, "USD"), life, years_run, real, phasing=phasing).m, formula


def _irr(key: str, rate: float) -> str:
    return f'IFERROR(IRR({{{key}:all}},{np.nan_to_num(rate, nan=0.1):.2f}),"")'


def _least(key: str) -> str:
    return f'IF(COUNT({{{key}:all}})>0,MIN({{{key}:all}}),"")'
