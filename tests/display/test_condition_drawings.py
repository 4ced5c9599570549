import numpy as np
from matplotlib.colors import to_hex

from hydrolib import Q
from hydrolib.condition import assess_generator, assess_turbine, turbine_items
from hydrolib.display.canvas import canvas
from hydrolib.display.drawings.condition import francis_section, generator_scores
from hydrolib.display.drawings.reliability import fleet_ages
from hydrolib.display.palette import PALE, RED, SKY
from hydrolib.reliability import LifeData


def drawn(drawing, *arguments):
    with canvas() as figure:
        drawing.__wrapped__(figure, *arguments)
    return figure.axes


def test_a_score_with_no_ceiling_runs_off_its_scale():
    winding = drawn(generator_scores, assess_generator({"2.C": "30 faults"}))[0]
    low, high = winding.lines[0].get_xdata()
    assert 150 <= low < high == winding.get_xlim()[1]
    assert winding.lines[-1].get_marker() == ">"


def test_a_part_takes_the_colour_of_its_own_worst_item():
    sheet = {item.label: "none" for item in turbine_items()} | {"T11.A": "60 %", "T1.B": ""}
    (axes,) = drawn(francis_section, assess_turbine(sheet))
    assert [text.get_text() for text in axes.texts if "(" in text.get_text()] == [
        "Draft tube\n(critical)"
    ]
    colours = [to_hex(part.get_facecolor()) for part in axes.patches if len(part.get_xy())]
    assert (colours.count(RED.lower()), colours.count(PALE)) == (2, 1)  # two sides, one runner
    assert set(colours) == {RED.lower(), PALE, SKY.lower()}


def test_the_bars_hold_every_unit_of_the_fleet():
    data = LifeData.from_units(Q([0, 5, 38.5, 100], "year"), [False, True, True, False])
    (axes,) = drawn(fleet_ages, {"Fleet": data})
    assert [np.sum(bars.datavalues) for bars in axes.containers] == [2, 2]
