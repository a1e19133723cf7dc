`default_nettype none

// The Layer-I core, for quasi-cyclic codes: its tables, and layer1_datapath, which is the paper's
// Fig. 2, in a frame_shell. The parameters are those of `decoder`.
module layer1_core #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int N = 9,
    parameter int LLR_BITS = 6,
    parameter int MESSAGE_BITS = 5,
    parameter int POSTERIOR_BITS = 7,
    parameter int SCALE = 16,
    parameter int OFFSET = 0,
    parameter int COST_INPUT = 0,
    parameter int BEAT_SYMBOLS = 1,
    parameter int OVERLAP = 0,
    parameter int RULE = nbldpc_pkg::RuleMinMax,
    parameter int NM = 2 ** M,
    parameter int CNU_NODES = 4,
    parameter int EDGES = 4,
    parameter int DEGREE = 2,
    parameter int NETWORK = nbldpc_pkg::NetworkFixed,
    parameter int LAYERS = 2,
    parameter int SLOTS = 3,
    parameter int LANE_EXPONENT = 1,
    parameter int BLOCK_FACTORS = 0,
    parameter int LINKS = 2,
    parameter logic [LINKS*8-1:0] LINK_SLOTS = 16'h02_01,
    parameter logic [LINKS*8-1:0] LINK_PORTS = 16'h01_00,
    parameter logic [LINKS*8-1:0] LINK_ROTATIONS = 16'h01_02,
    parameter int STAGES = 1,
    parameter int MOVES = 2,
    parameter logic [MOVES*SLOTS*8-1:0] MOVE_SOURCES = 48'h010002_000201,
    parameter logic [MOVES*8-1:0] MOVE_ROTATIONS = 16'h02_01,
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int RELOADABLE = 0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4,
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter EDGE_FILE = "",
    parameter EDGE_TABLE = 0,
    parameter LAYER_FILE = "",
    parameter LAYER_TABLE = 0,
    parameter BLOCK_FILE = "",
    parameter BLOCK_TABLE = 0,
    parameter TAP_FILE = "",
    parameter TAP_TABLE = 0
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    // The ports of every core: see decoder.
    input wire clk_i,
    input wire rst_ni,

    input wire frame_idle,
    // verilator lint_off UNUSEDSIGNAL
    input wire [nbldpc_pkg::SettingsBits-1:0] frame_arriving,
    // verilator lint_on UNUSEDSIGNAL
    output logic frame_hold,
    output logic [31:0] frame_last_beat,
    input wire frame_valid,
    output logic frame_ready,
    input wire [BEAT_SYMBOLS*nbldpc_pkg::symbol_bits(M, COST_INPUT)-1:0] frame_data,
    input wire frame_last,
    input wire [nbldpc_pkg::IdBits-1:0] frame_id,
    input wire [nbldpc_pkg::SettingsBits-1:0] frame_settings,
    input wire frame_error,

    output logic m_axis_tvalid,
    input wire m_axis_tready,
    output logic [BEAT_SYMBOLS*8-1:0] m_axis_tdata,
    output logic m_axis_tlast,
    output logic [nbldpc_pkg::IdBits-1:0] m_axis_tid,
    output logic [nbldpc_pkg::StatusBits-1:0] status,
    output logic tables_intact,

    input wire register_write,
    input wire [4:0] s_axil_awaddr,
    input wire [31:0] s_axil_wdata,
    output logic register_writable,
    input wire [4:0] s_axil_araddr,
    output logic register_readable,
    output logic [31:0] register_data
);
  localparam int Lanes = 2 ** M - 1;

  core_check #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .N(N),
      .LLR_BITS(LLR_BITS),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .SCALE(SCALE),
      .OFFSET(OFFSET),
      .COST_INPUT(COST_INPUT),
      .BEAT_SYMBOLS(BEAT_SYMBOLS),
      .OVERLAP(OVERLAP)
  ) u_check ();
  layer1_check #(
      .M(M),
      .N(N),
      .EDGES(EDGES),
      .NETWORK(NETWORK),
      .LAYERS(LAYERS),
      .SLOTS(SLOTS),
      .LANE_EXPONENT(LANE_EXPONENT),
      .BLOCK_FACTORS(BLOCK_FACTORS),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES(MAX_EDGES)
  ) u_sizes ();

  generate
    if (LINKS < 2 || MOVES < 1 || STAGES < 1) begin : g_bad_wiring
      error_LINKS_must_be_at_least_2_and_MOVES_and_STAGES_at_least_1 u_error ();
    end else begin : g_links
      bytes_check #(
          .COUNT(LINKS),
          .BYTES(LINK_SLOTS),
          .LIMIT(SLOTS)
      ) u_slots ();
      bytes_check #(
          .COUNT(LINKS),
          .BYTES(LINK_PORTS),
          .LIMIT(DEGREE)
      ) u_ports ();
      bytes_check #(
          .COUNT(LINKS),
          .BYTES(LINK_ROTATIONS),
          .LIMIT(Lanes)
      ) u_rotations ();

      if (NETWORK == nbldpc_pkg::NetworkFixed) begin : g_moves
        bytes_check #(
            .COUNT(MOVES * SLOTS),
            .BYTES(MOVE_SOURCES),
            .LIMIT(SLOTS)
        ) u_sources ();
        bytes_check #(
            .COUNT(MOVES),
            .BYTES(MOVE_ROTATIONS),
            .LIMIT(Lanes)
        ) u_turns ();
      end
    end
  endgenerate

  logic
      costs_valid, costs_ready, iterate, first_iteration, decided, idle, row_ends, unused_checking;
  logic [POSTERIOR_BITS*2**M-1:0] costs;
  logic [M*Lanes-1:0] decisions;
  logic [nbldpc_pkg::index_bits(MAX_LAYERS)-1:0] layer, last_layer;
  logic [nbldpc_pkg::index_bits(MAX_BLOCKS)-1:0] block, last_block, edge_block, decision_block;
  logic [nbldpc_pkg::index_bits(MAX_EDGES)-1:0] check_edge, last_edge;
  logic [nbldpc_pkg::index_bits(SLOTS)-1:0] home_slot;
  logic [M-1:0] exponent, rotation;
  logic [LINKS-1:0] link_enable;
  logic [nbldpc_pkg::local_control_bits(NETWORK, M, SLOTS, MOVES, STAGES)-1:0] move;
  logic [DEGREE*M-1:0] port_rotations;
  logic [SLOTS*M-1:0] slot_rotations, inverse_factors;

  layer1_tables #(
      .M(M),
      .N(N),
      .EDGES(EDGES),
      .NETWORK(NETWORK),
      .DEGREE(DEGREE),
      .LAYERS(LAYERS),
      .SLOTS(SLOTS),
      .BLOCK_FACTORS(BLOCK_FACTORS),
      .LINKS(LINKS),
      .STAGES(STAGES),
      .MOVES(MOVES),
      .SIGNATURE(SIGNATURE),
      .RELOADABLE(RELOADABLE),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES(MAX_EDGES),
      .EDGE_FILE(EDGE_FILE),
      .EDGE_TABLE(EDGE_TABLE),
      .LAYER_FILE(LAYER_FILE),
      .LAYER_TABLE(LAYER_TABLE),
      .BLOCK_FILE(BLOCK_FILE),
      .BLOCK_TABLE(BLOCK_TABLE),
      .TAP_FILE(TAP_FILE),
      .TAP_TABLE(TAP_TABLE)
  ) u_tables (
      .idle_i(frame_idle && idle),
      .last_layer_o(last_layer),
      .last_block_o(last_block),
      .last_edge_o(last_edge),
      .layer_i(layer),
      .link_enable_o(link_enable),
      .move_o(move),
      .port_rotations_o(port_rotations),
      .inverse_factors_o(inverse_factors),
      .block_i(block),
      .home_slot_o(home_slot),
      .edge_i(check_edge),
      .row_ends_o(row_ends),
      .exponent_o(exponent),
      .rotation_o(rotation),
      .edge_block_o(edge_block),
      .slot_rotations_o(slot_rotations),
      .*
  );

  frame_shell #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .LLR_BITS(LLR_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .COST_INPUT(COST_INPUT),
      .BEAT_SYMBOLS(BEAT_SYMBOLS),
      .OVERLAP(OVERLAP),
      .LANES(Lanes),
      .LANE_EXPONENT(LANE_EXPONENT),
      .WORDS(MAX_BLOCKS),
      .EDGES(MAX_EDGES)
  ) u_shell (
      .last_word_i(last_block),
      .last_edge_i(last_edge),
      .idle_o(idle),
      .costs_ready_i(costs_ready),
      .decision_word_o(decision_block),
      .decisions_i(decisions),
      .checking_o(unused_checking),
      .word_i(edge_block),
      .costs_valid_o(costs_valid),
      .costs_o(costs),
      .iterate_o(iterate),
      .first_iteration_o(first_iteration),
      .decided_i(decided),
      .edge_o(check_edge),
      .row_ends_i(row_ends),
      .exponent_i(exponent),
      .rotation_i(rotation),
      .*
  );

  layer1_datapath #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .RULE(RULE),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .NM(NM),
      .SCALE(SCALE),
      .OFFSET(OFFSET),
      .CNU_NODES(CNU_NODES),
      .NETWORK(NETWORK),
      .DEGREE(DEGREE),
      .LAYERS(MAX_LAYERS),
      .BLOCKS(MAX_BLOCKS),
      .SLOTS(SLOTS),
      .LANE_EXPONENT(LANE_EXPONENT),
      .BLOCK_FACTORS(BLOCK_FACTORS),
      .LINKS(LINKS),
      .LINK_SLOTS(LINK_SLOTS),
      .LINK_PORTS(LINK_PORTS),
      .LINK_ROTATIONS(LINK_ROTATIONS),
      .STAGES(STAGES),
      .MOVES(MOVES),
      .MOVE_SOURCES(MOVE_SOURCES),
      .MOVE_ROTATIONS(MOVE_ROTATIONS)
  ) u_datapath (
      .clk_i,
      .rst_ni,
      .last_layer_i(last_layer),
      .last_block_i(last_block),
      .costs_valid_i(costs_valid),
      .costs_ready_o(costs_ready),
      .costs_i(costs),
      .iterate_i(iterate),
      .first_iteration_i(first_iteration),
      .decided_o(decided),
      .decision_block_i(decision_block),
      .decisions_o(decisions),
      .block_o(block),
      .home_slot_i(home_slot),
      .layer_o(layer),
      .link_enable_i(link_enable),
      .move_i(move),
      .port_rotations_i(port_rotations),
      .slot_rotations_i(slot_rotations),
      .inverse_factors_i(inverse_factors)
  );
endmodule

`default_nettype wire
