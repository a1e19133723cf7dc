"""`encoder` in the stream scenarios of `nbldpc_tb.strict`, as far as the job's effort goes."""

import cocotb

from nbldpc_tb.benches.common import JOB
from nbldpc_tb.strict import streaming
from nbldpc_tb.strict.rigs import EncoderRig
from nbldpc_tb.strict.running import planned_tests

_RIG = EncoderRig(JOB, cocotb.SIM_NAME.split()[0].lower())
globals().update(planned_tests(_RIG, streaming.SCENARIOS))
