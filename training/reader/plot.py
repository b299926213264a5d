"""Plots the held-out figures against training time. Usage: python plot.py FOLDER OUT.svg"""

import json
import sys
from pathlib import Path

from matplotlib import pyplot

log = [json.loads(line) for line in Path(sys.argv[1], "log.jsonl").read_text().splitlines()]
pyplot.rcParams["svg.fonttype"] = "none"
figure, charts = pyplot.subplots(1, 2, figsize=(8, 3), layout="constrained")
for chart, (name, title) in zip(charts, {"auc": "Does the window answer? (AUC)", "sentence": "The best sentence is a marked one"}.items()):
    for i, own in enumerate(list(log[0])[2:]):
        if log[0][own][name]:
            chart.plot([row["minutes"] for row in log], [row[own][name] for row in log], f"o-C{i}", label=own)
    chart.set(title=title, xlabel="minutes")
charts[1].legend()
figure.savefig(sys.argv[2], metadata={"Date": None, "Creator": None})
