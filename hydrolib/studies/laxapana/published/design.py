"""Sections 2 to 2.8: the plant, the penstock and the machine."""

import numpy as np

from hydrolib import waterway
from hydrolib.record import Finding
from hydrolib.record.record import Recorder, printed_tables
from hydrolib.studies.laxapana.published.findings import GUARD_VALVE, rough_friction
from hydrolib.studies.laxapana.study import Laxapana
from hydrolib.units import Q

LENGTHS = "The section lengths are printed rounded to a centimetre."
CENTIMETRES = "The study works on with diameters and velocities rounded to two decimals."
table = printed_tables(__file__)


def existing_plant(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    profile, printed = study.inputs.penstock.profile, table(1)
    length, drop, bore = (profile.column(name) for name in ("length", "drop", "old_diameter"))
    r.source = "Section 2"
    r.reproduced("plant.capacity", "50", study.plant.unit_ratings.sum(), "MW")

    r.source, last, flow = "Table 1", "LYA-MIV", study.inputs.existing.old_flow / 2
    old_bores = "The old diameters are printed rounded to a centimetre."
    velocity = waterway.flow_velocity(flow, bore)
    r.column(
        "table1.velocity", printed["velocity"], velocity, "m/s", rounding=old_bores, skip=[last]
    )
    r.unverifiable(
        f"table1.velocity.{last}",
        printed["velocity"][last],
        "m/s",
        lacks="The unrounded diameter. 0.77 m gives 1.2 % more, too far to count as reproduced, "
        "but 0.7747 m prints the same and gives this figure.",
    )
    slope, slopes = np.arcsin(drop / length), printed["slope"]
    r.column("table1.slope", slopes, slope, "degree", skip=[last])
    slip = found["slope"]
    r.erratum(f"table1.slope.{last}", slopes[last], slope[-1], "degree", slip, slipped=None)
    r.reproduced("table1.length.total", "1535.14", length.sum(), "m", rounding=LENGTHS)
    r.reproduced("table1.drop.total", "462.94", drop.sum(), "m")
    r.reproduced("table1.diameter.mean", "1.18", bore.mean(), "m")
    at_mean_bore = waterway.flow_velocity(flow, bore.mean())
    r.reproduced("table1.velocity.at_mean_diameter", "3.22", at_mean_bore, "m/s")


def diameters(r: Recorder, study: Laxapana) -> None:
    design, printed = study.penstock, table(2)
    r.source = "Section 2.3.1"
    r.reproduced("penstock.rated_flow", "7.079", study.inputs.penstock.rated_flow, "m3/s")
    r.reproduced("penstock.smallest_bore", "1.79", design.smallest_bore, "m")
    r.reproduced("penstock.largest_bore", "2.54", design.largest_bore, "m")
    r.source = "Table 2"
    r.column("table2.diameter", printed["diameter"], design.diameter, "m")
    r.column("table2.velocity", printed["velocity"], design.velocity, "m/s")
    r.reproduced("table2.length.total", "1535.14", design.length.sum(), "m", rounding=LENGTHS)
    r.reproduced("table2.diameter.mean", "2.15", design.diameter.mean(), "m")
    r.reproduced("table2.drop.total", "462.94", design.static_head[-1], "m")
    r.reproduced("table2.velocity.mean", "2.01", design.velocity.mean(), "m/s")


def walls(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    design, trials, cost = study.penstock, study.wall_trials, study.penstock_cost
    first = 3  # the text starts from the guess of 25 mm
    r.source = "Section 2.3.2"
    r.reproduced("wall.first_wave_speed", "1104.957", trials.wave_speed[first], "m/s")
    r.erratum("wall.length", "1535.8", design.length.sum(), "m", found["length"], slipped=None)
    r.reproduced(
        "wall.first_head",
        "778.38",
        design.static_head[-1] + trials.surge[first],
        "m",
        rounding="The study rounds the static head to 463 m.",
    )
    allowance = study.inputs.penstock.corrosion_allowance
    r.reproduced("wall.with_corrosion", "46.2", trials.needed[-1] + allowance, "mm")

    r.source, printed = "Table 3", table(3)
    r.column("table3.wave_speed", printed["wave_speed"], trials.wave_speed, "m/s")
    r.column("table3.critical_time", printed["critical_time"], trials.critical_time, "s")
    r.column("table3.surge", printed["surge"], trials.surge, "m")
    r.column("table3.thickness", printed["thickness"], trials.needed, "mm")

    r.source, printed = "Table 4", table(4)
    r.column("table4.diameter", printed["diameter"], design.diameter, "m")
    r.column("table4.velocity", printed["velocity"], design.velocity, "m/s")
    r.column("table4.static_head", printed["static_head"], design.static_head, "m")
    r.column("table4.thickness", printed["thickness"], design.wall, "mm", rounding=CENTIMETRES)
    r.column("table4.volume", printed["volume"], design.volume, "m3", rounding=CENTIMETRES)
    r.reproduced("table4.length.total", "1535.14", design.length.sum(), "m", rounding=LENGTHS)
    r.reproduced("table4.velocity.mean", "2.01", design.velocity.mean(), "m/s")
    r.reproduced("table4.volume.total", "314.27", design.volume.sum(), "m3", rounding=CENTIMETRES)

    r.source = "Section 2.3.2"
    for name, figure, ours, unit in [
        ("steel_mass", "2357", design.steel_mass, "tonne"),
        ("steel_cost", "1.886", cost.steel, "MUSD"),
        ("erection_cost", "3.771", cost.erection, "MUSD"),
        ("cost_in_dollars", "5.658", cost.steel + cost.erection, "MUSD"),
        ("cost", "724", cost.total, "MLKR"),
        ("cost_of_two", "1448", 2 * cost.total, "MLKR"),
    ]:
        r.reproduced(f"penstock.{name}", figure, ours, unit, rounding=CENTIMETRES)


def losses(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    lost, heads, printed = study.losses.sections, study.losses.heads, table(5)
    bore, velocity = lost.diameter, lost.velocity
    r.source = "Section 2.3.3.1"
    rounded, unrounded = rough_friction(study)
    r.open("loss.rough_friction", "1.748", rounded, "m", found["velocity"], otherwise=unrounded)

    r.source = "Table 5"
    r.column("table5.diameter", printed["diameter"], bore, "m")
    r.column("table5.velocity", printed["velocity"], velocity, "m/s", rounding=CENTIMETRES)
    r.column("table5.friction", printed["friction"], lost.friction, "m", rounding=CENTIMETRES)
    ratios = [None, *(bore[:-1] / bore[1:])]
    r.column("table5.diameter_ratio", printed["diameter_ratio"], ratios, rounding=CENTIMETRES)
    r.column("table5.bend", printed["bend"], lost.bend)
    r.column("table5.coefficient", printed["coefficient"], lost.coefficient)
    r.column("table5.fittings", printed["fittings"], lost.fittings, "m")
    r.reproduced("table5.velocity.nozzle", "2.78", velocity[-1], "m/s")
    r.reproduced("table5.fittings.nozzle", "0.10", study.losses.nozzle, "m")
    r.reproduced("table5.length.total", "1535.14", lost.length.sum(), "m", rounding=LENGTHS)
    r.reproduced("table5.friction.total", "1.69", lost.friction.sum(), "m", rounding=CENTIMETRES)
    r.reproduced("table5.fittings.total", "0.56", lost.fittings.sum() + study.losses.nozzle, "m")

    r.source = "Section 2.3.3.2"
    drop, works = study.penstock.static_head[-1], study.inputs.headworks
    with_valve = study.vary(GUARD_VALVE).losses.total
    r.open("loss.total", "2.25", study.losses.total, "m", found["valve"], otherwise=with_valve)
    r.reproduced("loss.with_margin", "2.5", heads.penstock_loss, "m")
    r.reproduced("head.penstock_net", "460.44", drop - heads.penstock_loss, "m")
    r.reproduced("head.penstock_efficiency", "99.46", 1 - heads.penstock_loss / drop, "percent")
    r.reproduced("head.tunnel_net", "4", works.tunnel_head - heads.tunnel_loss, "m")
    r.reproduced("head.net", "464.44", heads.net, "m")
    r.erratum("head.gross", "473.44", heads.gross, "m", found["gross_head"], slipped=None)
    r.erratum(
        "head.efficiency", "98.01", heads.efficiency, "percent", found["gross_head"], slipped=None
    )
    r.reproduced("head.usual_rise", "0.91", works.usual_pond_rise, "m")
    r.reproduced("head.usual", "465.35", heads.usual, "m")


def machine(r: Recorder, study: Laxapana, found: dict[str, Finding]) -> None:
    unit, runner = study.machine, study.machine.runner
    r.source = "Section 2.4"
    r.reproduced("runner.jet_velocity", "95.55", runner.jet_velocity, "m/s")
    r.reproduced("runner.jet_diameter", "0.15357", runner.jet_diameter, "m")
    r.reproduced("runner.bucket_width", "50.7", runner.bucket_width, "cm")
    r.reproduced("runner.bucket_length", "38.4", runner.bucket_length, "cm")
    r.reproduced("runner.trial_diameter", "1.8", runner.trial_diameter, "m")
    jet = "The study rounds the jet's velocity to 95.55 m/s, and the bucket's to 45.86 m/s."
    r.reproduced("runner.bucket_velocity", "45.86", runner.bucket_velocity, "m/s", rounding=jet)
    r.reproduced("runner.trial_speed", "475.29", runner.trial_speed, "rpm", rounding=jet)
    r.reproduced("runner.speed", "500", runner.speed, "rpm")
    r.reproduced("runner.poles", "12", runner.poles)
    r.reproduced("runner.pitch_diameter", "1.752", runner.pitch_diameter, "m")
    r.reproduced("runner.outer_diameter", "1.94", runner.outer_diameter, "m")
    cut = "The study rounds the jet to 0.154 m and cuts 20.69 short."
    r.reproduced("runner.least_buckets", "20.6", runner.least_buckets, rounding=cut)
    r.reproduced("runner.whole_buckets", "21", np.ceil(runner.least_buckets))

    r.source = "Section 2.4.1"
    r.reproduced("head.highest_rise", "2.74", study.inputs.headworks.highest_pond_rise, "m")
    r.reproduced("head.highest", "467.18", study.losses.heads.highest, "m")
    r.unverifiable(
        "turbine.runaway_speed", "750", "rpm", lacks="A runaway factor or a torque curve."
    )

    r.source = "Section 2.5"
    r.reproduced("generator.pole_pairs", "6", runner.poles / 2)
    r.reproduced("turbine.power", "29.849", unit.power / study.inputs.generator.efficiency, "MW")
    r.reproduced("generator.power", "29.25", unit.power, "MW")
    whole = found["rating"]
    r.open("generator.nameplate", "30", unit.nameplate, "MW", whole, otherwise=unit.power)
    r.open("generator.rating", "35.3", unit.rating, "MVA", whole, otherwise=unit.apparent_power)

    r.source = "Section 2.8.1"
    r.reproduced("transformer.old_bank", "40", 3 * Q("13.33 MVA"), "MVA")
    r.reproduced("transformer.new_bank", "33", 3 * Q("11 MVA"), "MVA")
