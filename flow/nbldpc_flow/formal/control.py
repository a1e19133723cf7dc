"""The proofs that frames and reloads get through the cores. docs/formal.md lists the same."""

from nbldpc_flow.formal.proof import Bug, ControlCase, ControlProof

Links = dict[str, str]
# Yosys gives each `else` of a generate `if` a scope.
_CORES = {
    name: f"u_dut.{'genblk1.' * place}g_{name}.u_core"
    for place, name in enumerate(("layer1", "layer2", "trellis", "list"))
}
_TABLES_ARE_THERE = {"u_top.u_dut.tables_intact": "1'b1"}


def _shell_links(core: str) -> Links:
    shell = f"u_top.{_CORES[core]}.u_shell"
    seen = {"costs_valid": "costs_valid_o", "costs": "costs_o", "iterate": "iterate_o"}
    seen |= {"restart": "u_control.last_beat_i", "limit": "u_control.limit_q"}
    seen |= {"iterations": "u_control.iterations_q"}
    cut = {"u_syndrome.valid_o": "satisfied", "costs_ready_i": "costs_ready"}
    cut |= {"decided_i": "decided", "decisions_i": f"decisions[{5 if core == 'layer1' else 1}:0]"}
    links = {f"u_datapath.{ours}": f"{shell}.{theirs}" for ours, theirs in seen.items()}
    links |= _TABLES_ARE_THERE
    if core == "layer2":  # its datapath shares the edge table
        links[f"u_top.{_CORES[core]}.layer_edge"] = "u_datapath.wanted_edge"
    return links | {f"{shell}.{theirs}": f"u_datapath.{ours}" for theirs, ours in cut.items()}


def _datapath_links(core: str) -> Links:
    own = _CORES[core]
    links = {f"{own}.u_datapath.{name}_i": name for name in ("costs_valid", "iterate")}
    links |= {f"{own}.u_shell.decided_i": "1'b0", "decided": f"{own}.u_datapath.decided_o"}
    return links | {"costs_ready": f"{own}.u_shell.costs_ready_i"}


def _reload_links() -> Links:
    loader = f"u_top.{_CORES['layer1']}.u_tables.u_code_loader"
    return _shell_links("layer1") | {
        "ready": f"{loader}.idle_i",
        "table_write": f"{loader}.table_write_o",
        "port_writable": "u_top.u_dut.port_writable",
        "u_top.u_dut.u_output.g_reloads.u_reloads.remainder_q": "remainder",
    }


def _trellis_links(fetch_stage: int) -> Links:
    core = f"u_top.{_CORES['trellis']}"
    seen = {name: name for name in ("start", "finish", "fetched", "iterations")}
    seen |= {"verdict": "u_sequencer.verdict", "limit": "u_sequencer.limit_i"}
    seen |= {"row_valid": f"valid[{fetch_stage + 1}]", "row_loads": f"loading[{fetch_stage + 1}]"}
    cut = {f"{core}.{name}": name for name in ("satisfied", "symbols")}
    return {ours: f"{core}.{theirs}" for ours, theirs in seen.items()} | cut | _TABLES_ARE_THERE


def _list_links() -> Links:
    engine = f"u_top.{_CORES['list']}.g_engine[0].u_engine"
    seen = {"running": "running", "finished": "finished_o", "load": "load_i"}
    seen |= {"load_last": "load_last_i", "hard_decision": "channel_i[1:0]"}
    cut = {name: name for name in ("testing", "tested", "satisfied", "decided_column", "decision")}
    cut |= {"commit": "commits", "table_column_q": "tested_column", "u_control.final_q": "1'b1"}
    cut |= {"iterations_o": f"{engine}.u_control.limit_q"}
    links = {ours: f"{engine}.{theirs}" for ours, theirs in seen.items()} | _TABLES_ARE_THERE
    return links | {f"{engine}.{theirs}": ours for theirs, ours in cut.items()}


def _engine_links() -> Links:
    seen = {name: name for name in ("running", "proceed", "commit")}
    seen |= {"between": "u_control.between_q"}
    cut = {"u_syndrome.fails": "fails", "fetch": "fetches", "begun": "begun_q"}
    cut |= {"decided": "decided", "decision_ends_row": "ends_row", "fetch_edge": "2'b00"}
    cut |= {"decision_ends_iteration": "ends_iteration"}
    links = {ours: f"u_dut.{theirs}" for ours, theirs in seen.items()}
    return links | {f"u_dut.{theirs}": ours for theirs, ours in cut.items()}


def _shell(options: str, core: str, **parameters: int) -> ControlCase:
    return ControlCase(f"{options} --core {core}", parameters, _shell_links(core), _IN_DATAPATH)


def _datapath(options: str, core: str, patience: int) -> ControlCase:
    parameters, waived = {"PATIENCE": patience}, ("*u_minimum_is_at_most_the_sum*",)
    return ControlCase(f"{options} --core {core}", parameters, _datapath_links(core), waived)


_THREE, _FOUR = (f"{name}-symbols.alist --coefficients exp" for name in ("three", "four"))
_SIX = "class1:q=4,c=1,gamma=1,rho=2,first_column=1"
_IN_DATAPATH = ("*u_core.u_datapath.*",)
_IN_ENGINE = ("*u_engine.u_[vsrd]*", "*u_engine.u_check*", "*u_no_decision_is_lost*")
_TICKETS = {name: f"u_dut.{name}_q" for name in ("issued", "sent", "tickets")}
_TICKETS["buffered"] = "u_dut.whole_q"
_IN_NODES = ("*u_dut.u_check*", "*u_dut.u_variable*", "*u_dut.u_replies*")

CONTROL_PROOFS = (
    ControlProof(
        "shell-frames",
        "shell_frames_proof",
        (
            _shell(_THREE, "layer2", PATIENCE=16, LIMIT_BITS=2),
            _shell(_SIX, "layer1", PATIENCE=18),
        ),
        {
            "in_order": Bug("frame_control", "id_i, limit_i,", "~id_i, limit_i,"),
            "none_invented": Bug("frame_output", "(sending_q && !done_o)", "sending_q"),
            "own_symbols": Bug("frame_shell", "symbol_valid && loading", "symbol_valid"),
            "no_deadlock": Bug("frame_control", "if (unloaded_i)", "if (unloaded_i && valid_q)"),
        },
    ),
    ControlProof(
        "datapaths",
        "datapath_proof",
        (_datapath("class1-9-3", "layer1", 45), _datapath(_THREE, "layer2", 80)),
        {
            "answers_once": Bug("layer1_sequencer", "pass_ends && !scan_q[2]", "pass_ends"),
            "no_deadlock": Bug("layer1_sequencer", "decided_o <= loaded_q ||", "decided_o <="),
        },
    ),
    ControlProof(
        "reload",
        "reload_proof",
        (
            ControlCase(
                f"{_SIX} --network barrel --reloadable",
                {"PATIENCE": 18},
                _reload_links(),
                # Under NO_CODE a frame that has stopped early comes out as not valid.
                (*_IN_DATAPATH, "*own_settings"),
            ),
        ),
        {
            "no_deadlock": Bug("frame_receiver", "!(first && hold_i)", "!hold_i"),
            "none_starts_while_open": Bug("frame_receiver", "&& !(first && hold_i)", ""),
            "ready_when_drained": Bug("reload_guard", "empty_o = frames_q == '0", "empty_o = 1'b1"),
        },
    ),
    ControlProof(
        "trellis-frames",
        "trellis_frames_proof",
        (
            ControlCase(
                f"{_FOUR} --core trellis --beat-symbols 3",
                {"PATIENCE": 32},
                _trellis_links(6),
                ("*u_least_entry_fits*",),
            ),
        ),
        {
            "in_order": Bug("trellis_core", "full && room", "full"),
            "own_symbols": Bug("trellis_core", "loading[Fetch] && last[Fetch]", "start"),
            "no_deadlock": Bug("block_output_buffer", "read_bank_q ^ last", "read_bank_q"),
        },
    ),
    ControlProof(
        "list-frames",
        "list_frames_proof",
        (ControlCase(f"{_THREE} --core list", {"PATIENCE": 18}, _list_links(), _IN_ENGINE),),
        {
            "own_framing": Bug("list_core", "framing_error || !known", "!known"),
            "no_deadlock": Bug("list_results", ": '0)) & ~release_o", ": '0))"),
        },
    ),
    ControlProof(
        "list-results",
        "list_results_proof",
        (ControlCase("", {"ENGINES": 2, "PATIENCE": 10}, _TICKETS),),
        {
            "in_order": Bug("list_results", "!= (TicketBits + 1)'(Tickets)", "!= '1"),
            "own_result": Bug("list_results", "ENGINES == 1 || emptying_q[e]", "finished_i[e]"),
        },
    ),
    ControlProof(
        "list-engine",
        "list_engine_proof",
        (
            ControlCase(
                f"{_THREE} --core list --candidates 12",
                {"PATIENCE": 24},
                _engine_links(),
                _IN_NODES,
            ),
        ),
        {
            "own_settings": Bug("list_control", "row_ends_i && at_limit_q;", "row_ends_i;"),
            "no_deadlock": Bug("list_control", "- 2'(commit_o)", ""),
        },
    ),
)
