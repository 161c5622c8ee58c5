"""scop simulate"""

from argparse import Namespace
from pathlib import Path
from typing import Any

from scop.cli.parsing import add_command, at_least


def register(commands: Any) -> None:
    parser = add_command(
        commands,
        "simulate",
        simulate,
        "scop simulate I -o case1 && scop compare case1/list_1.narrowPeak case1/list_2.narrowPeak -o out",
        "scop simulate figures -o figures",
    )
    parser.add_argument("case", choices=("I", "II", "III", "figures"), metavar="CASE", help="I, II, III or figures")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder to write to")
    parser.add_argument("--seed", type=at_least(0), default=0, help="default: %(default)s")


def simulate(options: Namespace) -> None:
    """Write the two lists of one of the paper's cases, and their truth.

    `figures` simulates all three cases and draws the paper's Figures 2 and 3 again.
    """
    if options.case == "figures":
        from scop.simulate.paper_figures import draw_figures

        draw_figures(options.output, options.seed)
        print(f"Wrote figure-2 and figure-3, as SVG and PNG, to {options.output}")
    else:
        from scop.simulate.cases import PAPER_CASES
        from scop.simulate.lists import write_case

        write_case(PAPER_CASES[options.case], options.seed, options.output)
        print(f"Wrote simulated list_1.narrowPeak, list_2.narrowPeak and truth.tsv to {options.output}")
