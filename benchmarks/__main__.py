"""Runs one benchmark by name, by default `speed`; further arguments go to it."""

import os
import runpy
import sys

NAMES = (
    "speed",
    "soak",
    "cluster",
    "accuracy",
    "peers",
    "teaching",
    "ablation",
    "parts",
    "structure",
    "fit",
    "fit_families",
    "fit_glossing",
    "fit_forms",
    "forms",
    "glossing",
    "fit_words",
    "unspaced",
    "kills",
    "readers",
    "workbench",
    "tokenizer",
)

name = sys.argv.pop(1) if len(sys.argv) > 1 else "speed"
if name not in NAMES:
    sys.exit(f"unknown benchmark {name!r}; choose from: {', '.join(NAMES)}")
os.environ["OPENBLAS_NUM_THREADS"] = "1"
runpy.run_module(f"benchmarks.{name}", run_name="__main__", alter_sys=True)
