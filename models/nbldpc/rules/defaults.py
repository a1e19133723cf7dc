"""The arithmetic that suits a code, for settings that the user leaves out."""

import numpy as np

from nbldpc.codes.code import Code
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.trellis import trellis_defaults

# The best scale, in sixteenths, as measured at these mean column degrees. The more replies a
# symbol adds up, the more their overconfidence hurts.
_SCALES = {
    "minmax": {4: 16, 5: 13, 8: 10, 16: 8},
    "minsum": {2: 14, 3: 11, 4: 9, 5: 8, 8: 7, 16: 5},
}


def default_arithmetic(code: Code, rule: str = "minmax") -> Arithmetic:
    """Settings for BPSK near the code's waterfall. `nbldpc tune` searches for better ones."""
    if rule == "trellis":
        return trellis_defaults(code)
    scales = _SCALES.get(rule, _SCALES["minmax"])
    scale = round(float(np.interp(code.edges / code.n, list(scales), list(scales.values()))))
    # A high rate means less noise and so larger LLRs. The true rate would cost an elimination.
    high_rate = code.checks < code.n / 4
    if rule == "minsum":
        step = 0.35 if high_rate else 0.25
        return Arithmetic(rule, llr_step=step, message_bits=6, posterior_bits=8, scale=scale)
    return Arithmetic(rule, llr_step=0.75 if high_rate else 0.5, scale=scale)
