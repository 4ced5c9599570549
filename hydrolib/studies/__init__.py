"""The calculations, on a published case's inputs or on yours."""

from collections.abc import Mapping
from importlib import import_module
from os.path import isfile  # which, unlike a Path, takes a name that is too long
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, overload

from hydrolib.errors import InputError, concerning, suggest
from hydrolib.inputs.document import read_document
from hydrolib.inputs.given import Given
from hydrolib.studies.study import Study
from hydrolib.studies.verdict import Verdict

if TYPE_CHECKING:
    from hydrolib.studies.kiriketi.study import Kiriketi
    from hydrolib.studies.laxapana.study import Laxapana
    from hydrolib.studies.run_of_river.study import RunOfRiver
    from hydrolib.studies.victoria.study import Victoria
    from hydrolib.studies.whitney.study import Whitney

__all__ = ["CALCULATIONS", "NAMES", "Study", "Verdict", "load"]
_Changes = Mapping[str, Any] | None

#: The published studies, in the book's order.
NAMES = ("laxapana", "victoria", "whitney", "kiriketi")
#: Every calculation. The last has no published case.
CALCULATIONS = (*NAMES, "run-of-river")


def study_class(name: Any) -> type[Study[Any]]:
    """The class of the named study, inside its published case if it has one."""
    if name not in CALCULATIONS:
        raise InputError(f"'{name}' is not a study. {suggest(str(name), CALCULATIONS)}")
    package = f"{name}.published" if name in NAMES else name.replace("-", "_")
    return import_module(f"hydrolib.studies.{package}").STUDY


@overload
def load(study: Literal["laxapana"], changes: _Changes = None) -> "Laxapana": ...
@overload
def load(study: Literal["victoria"], changes: _Changes = None) -> "Victoria": ...
@overload
def load(study: Literal["whitney"], changes: _Changes = None) -> "Whitney": ...
@overload
def load(study: Literal["kiriketi"], changes: _Changes = None) -> "Kiriketi": ...
@overload
def load(study: Literal["run-of-river"], changes: _Changes = None) -> "RunOfRiver": ...
@overload
def load(study: str | Path, changes: _Changes = None) -> Any: ...
def load(study: str | Path, changes: _Changes = None) -> Any:
    """Open a study by its name, or a folder from ``hydrolib new`` or ``hydrolib run --out``.

    ``changes`` maps dotted keys of ``inputs.toml`` to new values. A name gives the shipped inputs
    and the published method; for a folder named like a study, write ``./laxapana``.

    Examples
    --------
    >>> study = load("laxapana", {"generator.frequency": "60 Hz"})
    >>> study.results()["runner.speed"].value
    450.0
    """
    if isinstance(study, str) and study in CALCULATIONS:
        path = study_class(study).inputs_model.shipped()
    else:
        inside = (Path(study, name) for name in ("inputs.toml", "inputs/inputs.toml"))
        path = next(filter(isfile, inside), Path(study))
        if not isfile(path) or path.suffix.lower() != ".toml":  # noqa: PTH113
            fix = suggest(str(study), CALCULATIONS)
            raise InputError(
                f"'{study}' is neither a study nor a folder with an inputs.toml. {fix}"
            )
    document = read_document(path)
    with concerning(f"{path.name}: study"):
        kind = study_class(document.get("study", ""))
    return kind(Given(kind.inputs_model, path.resolve(), document, changes or {}))
