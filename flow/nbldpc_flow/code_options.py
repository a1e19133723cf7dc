"""The command-line options that name a code."""

import argparse
import re

from nbldpc import Code, InputError, load_code
from nbldpc.files.conventions import CONVENTIONS
from nbldpc.files.layouts import LAYOUTS
from nbldpc_flow.output import note


def add_code_options(
    parser: argparse.ArgumentParser, file_prefix: str = "", optional: bool = False
) -> None:
    """`file_prefix` renames --layout and --coefficients, for a command that has its own."""
    parser.add_argument(
        "code",
        metavar="CODE",
        nargs="?" if optional else None,
        help="a built-in name, a construction such as class1:q=16,c=3,gamma=3,rho=10, "
        "or a matrix file",
    )
    group = parser.add_argument_group("reading CODE")
    group.add_argument("--polynomial", type=polynomial, help="field polynomial, such as 0x43")
    group.add_argument(
        f"--{file_prefix}layout",
        dest="layout",
        choices=LAYOUTS,
        help="the matrix file's layout (default: detected)",
    )
    group.add_argument(
        f"--{file_prefix}coefficients",
        dest="coefficients",
        choices=tuple(CONVENTIONS),
        help="how the matrix file writes field elements (default: usual for its layout)",
    )
    group.add_argument(
        "--codeword", metavar="FILE", help="pick the convention under which this is a codeword"
    )
    group.add_argument("--variable", metavar="NAME", help="the variable of a MATLAB file to read")
    group.add_argument(
        "--values",
        metavar="FILE_OR_NAME",
        help="CODE is a table of columns, and this file or MATLAB variable has its coefficients",
    )
    parser.set_defaults(file_prefix=file_prefix)


def code_from(arguments: argparse.Namespace) -> Code:
    def reworded(text: str) -> str:
        return re.sub(r"(?<!\S)--(?=layout|coefficients)", f"--{arguments.file_prefix}", text)

    try:
        return load_code(
            arguments.code,
            polynomial=arguments.polynomial,
            coefficients=arguments.coefficients,
            layout=arguments.layout,
            codeword=arguments.codeword,
            variable=getattr(arguments, "variable", None),
            values=getattr(arguments, "values", None),
            on_note=lambda text: note(reworded(text)),
        )
    except InputError as error:
        raise InputError(reworded(str(error))) from None


def code_files(arguments: argparse.Namespace) -> list[str]:
    """What may name a file that the code is read from, and that no output may replace."""
    return [name for name in (arguments.code, arguments.codeword, arguments.values) if name]


def code_flags(arguments: argparse.Namespace) -> list[str]:
    """CODE and its options as an argument list, for a command that replays a run."""

    def as_path(text: str) -> str:
        return f"./{text}" if text.startswith("-") and text != "-" else text

    flags = [as_path(arguments.code)]
    if arguments.polynomial is not None:
        flags += ["--polynomial", f"{arguments.polynomial:#x}"]
    for name in ("layout", "coefficients", "codeword", "variable", "values"):
        if (value := getattr(arguments, name, None)) is not None:
            flags += [f"--{name}", as_path(value)]
    return flags


def polynomial(text: str) -> int:
    return int(text, 0)
