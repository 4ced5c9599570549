"""The reservoirs and plants, as they stand and as each case would leave them."""

from dataclasses import dataclass, field, replace

from hydrolib.errors import concerning
from hydrolib.reservoir import Plant, Reservoir
from hydrolib.studies.victoria.cases import Case
from hydrolib.studies.victoria.inputs import Inputs
from hydrolib.units import Quantity


@dataclass(frozen=True, eq=False)
class Scheme:
    """The existing chain from upstream down, the demands below it, and each case's new plant."""

    names: tuple[str, ...]
    reservoirs: tuple[Reservoir, ...]
    initial: tuple[Quantity, ...]
    demands: dict[str, Quantity]
    new_plants: dict[str, Plant]
    _expanded: dict[str, Reservoir] = field(default_factory=dict, init=False, repr=False)

    @property
    def upper(self) -> Reservoir:
        return self.reservoirs[0]

    def expanded(self, case: Case | None) -> list[Reservoir]:
        """The chain with a case's plant beside the existing one."""
        if case is None:
            return [*self.reservoirs]
        if case.case not in self._expanded:
            plants = [*self.upper.plants]
            plants.insert(place_of_new_plant(case), self.new_plants[case.case])
            dispatch = "shared" if case.priority == "shared" else "in order"
            self._expanded[case.case] = replace(self.upper, plants=plants, dispatch=dispatch)  # type: ignore[arg-type]
        return [self._expanded[case.case], *self.reservoirs[1:]]


def place_of_new_plant(case: Case) -> int:
    return 0 if case.priority == "expansion first" else 1


def build_scheme(inputs: Inputs) -> Scheme:
    dams = [dam for dam in (inputs.upper, inputs.lower) if dam]
    reservoirs = tuple(dam.reservoir(inputs.turbines) for dam in dams)
    given = inputs.operation
    fill = given.start_fill
    return Scheme(
        names=tuple(dam.name for dam in dams),
        reservoirs=reservoirs,
        initial=tuple(r.minimum + fill * (r.capacity - r.minimum) for r in reservoirs),
        demands={row.demand: row.flows * given.demand_factor for row in given.demands or ()},
        new_plants={name: _plant(reservoirs[0].plants[0], c) for name, c in inputs.cases.items()},
    )


def _plant(existing: Plant, case: Case) -> Plant:
    with concerning(f"expansion.cases: {case.case}"):
        return replace(
            existing,
            units=case.units,
            capacity=case.capacity,
            rated_level=case.intake_level,
            tailwater=existing.tailwater if case.tailwater is None else case.tailwater,
            head_loss=existing.head_loss if case.head_loss is None else case.head_loss,
            tailwater_follows=case.outlet == "lower",
        )
