"""Experiments: many simulated epidemics, each searched by every arm, stored as they finish."""

from sourceloc.experiments.arm import Arm, combine_arms
from sourceloc.experiments.experiment import Experiment
from sourceloc.experiments.experiment_runner import resume_experiments, run_experiment
from sourceloc.experiments.experiment_setup import create_experiment, load_experiment
from sourceloc.experiments.stored_runs import StoredRun, load_run, summarize

__all__ = [
    "Arm",
    "Experiment",
    "StoredRun",
    "combine_arms",
    "create_experiment",
    "load_experiment",
    "load_run",
    "resume_experiments",
    "run_experiment",
    "summarize",
]
