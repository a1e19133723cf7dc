`default_nettype none

// The Layer-II core, for any H: its table of edges, and layer2_datapath in a frame_shell.
// The parameters are those of `decoder`.
module layer2_core #(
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
    parameter int CNU_NODES = 2,
    parameter int EDGES = 12,
    parameter int DEGREE = 2,
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4,
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter EDGE_FILE = "",
    parameter EDGE_TABLE = 0
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    // The ports of every core: see decoder.
    input wire clk_i,
    input wire rst_ni,

    // verilator lint_off UNUSEDSIGNAL
    input wire frame_idle,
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
  localparam int ColumnBits = nbldpc_pkg::index_bits(N);
  localparam int EdgeBits = nbldpc_pkg::index_bits(EDGES);
  localparam int EntryBits = M + ColumnBits + 2;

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

  fixed_registers #(
      .SIGNATURE (SIGNATURE),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES (MAX_EDGES)
  ) u_registers (
      .*
  );

  logic costs_valid, iterate, first_iteration, decided, checking, row_ends, rotation, unused_idle;
  logic [POSTERIOR_BITS*2**M-1:0] costs;
  logic [ColumnBits-1:0] column, decision_column;
  logic [EdgeBits-1:0] check_edge, layer_edge;
  logic [M-1:0] exponent, decision;

  checked_rom #(
      .WIDTH(EntryBits),
      .DEPTH(EDGES),
      .MARK (EntryBits'(1) << (EntryBits - 1)),  // the last edge ends a row
      .FILE (EDGE_FILE),
      .DATA (EDGE_TABLE)
  ) u_edges (
      .clk_i,
      .rst_ni,
      .address_i(checking ? check_edge : layer_edge),
      .entry_o  ({row_ends, exponent, rotation, column}),
      .intact_o (tables_intact)
  );

  frame_shell #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .LLR_BITS(LLR_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .COST_INPUT(COST_INPUT),
      .BEAT_SYMBOLS(BEAT_SYMBOLS),
      .OVERLAP(OVERLAP),
      .LANES(1),
      .WORDS(N),
      .EDGES(EDGES)
  ) u_shell (
      .last_word_i(ColumnBits'(N - 1)),
      .last_edge_i(EdgeBits'(EDGES - 1)),
      .idle_o(unused_idle),
      .costs_ready_i(1'b1),
      .decision_word_o(decision_column),
      .decisions_i(decision),
      .checking_o(checking),
      .word_i(column),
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

  layer2_datapath #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .N(N),
      .EDGES(EDGES),
      .DEGREE(DEGREE),
      .RULE(RULE),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .NM(NM),
      .SCALE(SCALE),
      .OFFSET(OFFSET),
      .CNU_NODES(CNU_NODES)
  ) u_datapath (
      .clk_i,
      .rst_ni,
      .costs_valid_i(costs_valid),
      .costs_i(costs),
      .iterate_i(iterate),
      .first_iteration_i(first_iteration),
      .decided_o(decided),
      .decision_column_i(decision_column),
      .decision_o(decision),
      .edge_o(layer_edge),
      .row_ends_i(row_ends),
      .exponent_i(exponent),
      .column_i(column)
  );
endmodule

`default_nettype wire
