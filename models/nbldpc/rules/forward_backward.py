"""Min-Max and min-sum, both exact: the forward-backward algorithm over all edges of a check."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from nbldpc.arrays import Ints
from nbldpc.codes.code import Code
from nbldpc.rules.arithmetic import Arithmetic
from nbldpc.rules.check_node import forward_backward, truncate
from nbldpc.rules.rule import Rule


@dataclass(frozen=True)
class ForwardBackward(Rule):
    name: str
    message_bits: int
    llr_steps: tuple[float, float]  # for a code of low and of high rate
    # The best scale, in sixteenths, as measured at these mean column degrees. The more replies a
    # symbol adds up, the more their overconfidence hurts.
    scales: Mapping[int, int]

    takes_nm = True

    def defaults(self, code: Code) -> Arithmetic:
        scale = np.interp(code.edges / code.n, list(self.scales), list(self.scales.values()))
        # A high rate means less noise and so larger LLRs. The true rate would cost an elimination.
        high_rate = code.checks < code.n / 4
        return Arithmetic(
            self.name,
            llr_step=self.llr_steps[high_rate],
            message_bits=self.message_bits,
            posterior_bits=self.message_bits + 2,
            scale=round(float(scale)),
        )

    def replies(self, messages: Ints, arithmetic: Arithmetic) -> Ints:
        nm = arithmetic.kept_entries(messages.shape[-1])
        return forward_backward(truncate(messages, nm, arithmetic.message_max), arithmetic)


MIN_MAX = ForwardBackward("minmax", 5, (0.5, 0.75), {4: 16, 5: 13, 8: 10, 16: 8})
MIN_SUM = ForwardBackward("minsum", 6, (0.25, 0.35), {2: 14, 3: 11, 4: 9, 5: 8, 8: 7, 16: 5})
