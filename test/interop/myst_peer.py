"""Answers each line of JSON on standard input, a MyST text, with the lines at which MyST's parser finds its cells."""

import json
import sys

from markdown_it.renderer import RendererHTML
from myst_parser.config.main import MdParserConfig
from myst_parser.parsers.mdit import create_md_parser

parser = create_md_parser(MdParserConfig(enable_extensions={"colon_fence"}), RendererHTML)


def starts_cell(token):
    is_directive = token.type == "fence" and token.info.startswith(("{code-cell}", "{raw-cell}"))
    return token.level == 0 and (is_directive or token.type == "myst_block_break")


for line in sys.stdin:
    print(json.dumps([token.map[0] for token in parser.parse(json.loads(line)) if starts_cell(token)]))
