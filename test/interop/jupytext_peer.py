"""Answers each line of JSON on standard input with what Jupytext makes of it."""

import json
import sys
import warnings

import jupytext
import nbformat

warnings.simplefilter("ignore")


def answer(request):
    if "ipynb" in request:
        return {"text": jupytext.writes(nbformat.reads(request["ipynb"], 4), request["format"])}
    notebook = jupytext.reads(request["text"], request["format"])
    return {"cells": [[c.cell_type, c.source, c.metadata] for c in notebook.cells], "metadata": notebook.metadata}


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line))))
    except Exception as error:
        print(json.dumps({"error": repr(error)}))
