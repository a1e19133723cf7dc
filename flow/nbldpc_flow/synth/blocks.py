"""Where the hierarchy is cut for synthesis, and the row of the report that each piece goes to."""

TOP_BLOCK = "control"
LOCAL_NETWORK = "local network"
GLOBAL_NETWORK = "global network"

# For each module, those inside it that are synthesised by themselves. All else is flattened.
# So is a core into `decoder`: one that has no entry here counts as control, but for shared parts.
CUTS: dict[str, dict[str, str]] = {
    "decoder": {
        "layer1_datapath": "core pipeline",
        "layer2_datapath": "core pipeline",
        "trellis_block": "VNUs",
        "trellis_decision": "decisions",
        "trellis_cnu": "CNUs",
        "trellis_replies": "replies",
        "coarse_vnu": "VNUs",
        "coarse_decision": "decisions",
        "coarse_cnu": "CNUs",
        "coarse_replies": "replies",
        "coarse_llrs": "loader",
        "trellis_syndrome": "syndrome",
        "list_engine": "control",
        "list_ranker": "loader",
        "list_results": "streams",
        "symbol_costs": "loader",
        "syndrome_check": "syndrome",
        "block_input_buffer": "streams",
        "block_output_buffer": "streams",
        "beat_splitter": "streams",
        "beat_joiner": "streams",
        "frame_buffer": "streams",
        "frame_receiver": "streams",
        "frame_output": "streams",
        "message_picker": "streams",
    },
    "layer1_datapath": {
        "layer1_vnu": "VNUs",
        "layer1_cnu": "CNUs",
        "layer1_edge": "edge arithmetic",
        "local_shuffle": LOCAL_NETWORK,
        "global_shuffle": GLOBAL_NETWORK,
        "block_loader": "loader",
        "layer1_sequencer": "control",
    },
    "encoder": {
        "encoder_steps": "steps",
        "frame_receiver": "streams",
        "frame_output": "streams",
        "beat_splitter": "streams",
        "beat_joiner": "streams",
        "frame_buffer": "streams",
    },
    "layer2_datapath": {
        "vnu_arithmetic": "VNUs",
        "lanes_argmin": "VNUs",
        "cnu": "CNUs",
        "gf_permute": "permutation",
        "check_exchange": "check memory",
    },
    "list_engine": {
        "list_variable_node": "VNUs",
        "list_check_node": "CNUs",
        "list_replies": "replies",
        "list_decision": "decisions",
        "list_syndrome": "syndrome",
    },
    "layer1_cnu": {
        "cnu_group": "CNU buffers",
        "whole_section": "CNUs",
        "truncated_section": "CNUs",
    },
    "cnu_group": {"extrinsic_buffer": "CNU buffers"},
    "cnu": {"elementary_node": "CNUs"},
    "block_loader": {"corner_turn": "loader"},
}

# Counted as WIDTH x DEPTH bits. The read register is part of the memory, as in a block RAM.
MEMORIES = {"message_memory": "read_data_o", "table_rom": "entry_o"}
# By instance name. Any other memory belongs to the block around it.
MEMORY_BLOCKS = {
    "u_checks": "check memory",
    "u_records": "check memory",
    "u_posteriors": "VNUs",
    "u_channel": "VNUs",
    "u_minima": "VNUs",
    "u_leaders": "VNUs",
    "u_decisions": "VNUs",
    "u_rom": "tables",
    "u_ram": "tables",
    "u_word": "word",
}

# Modules made of slices that are alike and never mix: the parameter that counts the slices, and the
# ports that they all share.
SLICED = {
    "local_shuffle": ("WIDTH", {"control_i"}),
    "global_shuffle": ("WIDTH", {"enable_i", "slot_rotations_i", "port_rotations_i"}),
    "corner_turn": ("WIDTH", {"clk_i", "shift_entries_i", "shift_messages_i"}),
    "whole_section": ("LANES", {"clk_i", "step_i", "first_i", "last_i"}),
    "truncated_section": ("LANES", {"clk_i", "step_i", "last_i", "take_i", "late_i", "advance_i"}),
}
# With RETURN_EXTRA_BITS, this port has two planes when WIDTH is 1.
WIDER_PORT = "port_addends_i"

ORDER = (
    "VNUs",
    "edge arithmetic",
    "CNUs",
    "CNU buffers",
    LOCAL_NETWORK,
    GLOBAL_NETWORK,
    "permutation",
    "replies",
    "check memory",
    "core pipeline",
    "loader",
    "decisions",
    "syndrome",
    "steps",
    "tables",
    "control",
    "streams",
)


def top_block(toplevel: str) -> str:
    """A part's own gates go to the row that they have in the report of the whole."""
    rows = (cuts[toplevel] for cuts in CUTS.values() if toplevel in cuts)
    return next(rows, TOP_BLOCK if toplevel in CUTS else toplevel)
