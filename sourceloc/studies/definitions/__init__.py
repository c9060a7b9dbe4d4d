"""The paper's experiments, then the questions that it leaves open.

A study is one file here that defines `STUDY`, and one line in the table below.
"""

from sourceloc.studies.definitions import (
    all_static,
    beyond_bounds,
    delay,
    dmd,
    gains,
    network_table,
    real_networks,
    several_sources,
    static_sensors,
    tolerance,
    wrong_model,
)
from sourceloc.studies.study import Study

STUDIES: dict[str, Study] = {
    "networks": network_table.STUDY,
    "gains": gains.STUDY,
    "dmd": dmd.STUDY,
    "all-static": all_static.STUDY,
    "delay": delay.STUDY,
    "real-networks": real_networks.STUDY,
    "static-sensors": static_sensors.STUDY,
    "tolerance": tolerance.STUDY,
    "wrong-model": wrong_model.STUDY,
    "beyond-bounds": beyond_bounds.STUDY,
    "several-sources": several_sources.STUDY,
}
