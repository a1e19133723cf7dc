`default_nettype none

// The four tables of the Layer-I core, and the registers that load another code into them.
// Each entry comes a cycle after its address. docs/architecture.md describes the entries.
module layer1_tables #(
    parameter int M = 2,
    parameter int N = 9,
    parameter int EDGES = 4,
    parameter int NETWORK = nbldpc_pkg::NetworkFixed,
    parameter int DEGREE = 2,
    parameter int LAYERS = 2,
    parameter int SLOTS = 3,
    parameter int BLOCK_FACTORS = 0,
    parameter int LINKS = 2,
    parameter int STAGES = 1,
    parameter int MOVES = 2,
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int RELOADABLE = 0,  // of the barrel network; for each other one it is settled
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4,
    // Only networks with slot shifters have the last table.
    // verilator lint_off UNUSEDPARAM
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
    // verilator lint_on UNUSEDPARAM
) (
    input wire clk_i,
    input wire rst_ni,
    input wire idle_i,  // no frame is in the decoder
    output logic [nbldpc_pkg::index_bits(MAX_LAYERS)-1:0] last_layer_o,
    output logic [nbldpc_pkg::index_bits(MAX_BLOCKS)-1:0] last_block_o,
    output logic [nbldpc_pkg::index_bits(MAX_EDGES)-1:0] last_edge_o,

    input wire [nbldpc_pkg::index_bits(MAX_LAYERS)-1:0] layer_i,
    output logic [LINKS-1:0] link_enable_o,
    output logic [nbldpc_pkg::local_control_bits(NETWORK, M, SLOTS, MOVES, STAGES)-1:0] move_o,
    output logic [DEGREE*M-1:0] port_rotations_o,
    output logic [SLOTS*M-1:0] inverse_factors_o,

    input wire [nbldpc_pkg::index_bits(MAX_BLOCKS)-1:0] block_i,
    output logic [nbldpc_pkg::index_bits(SLOTS)-1:0] home_slot_o,

    input wire [nbldpc_pkg::index_bits(MAX_EDGES)-1:0] edge_i,  // a check counts up from 0
    output logic row_ends_o,
    output logic [M-1:0] exponent_o,
    output logic [M-1:0] rotation_o,
    output logic [nbldpc_pkg::index_bits(MAX_BLOCKS)-1:0] edge_block_o,

    output logic [SLOTS*M-1:0] slot_rotations_o,

    // As on a core.
    output logic frame_hold,
    output logic tables_intact,
    input wire register_write,
    input wire [4:0] s_axil_awaddr,
    input wire [31:0] s_axil_wdata,
    output logic register_writable,
    input wire [4:0] s_axil_araddr,
    output logic register_readable,
    output logic [31:0] register_data
);
  localparam logic Barrel = NETWORK == nbldpc_pkg::NetworkBarrel;
  localparam logic Tapped = NETWORK == nbldpc_pkg::NetworkFlexible || NETWORK == nbldpc_pkg::NetworkUnified;
  localparam int Reloadable = 32'(Barrel ? RELOADABLE != 0 : Tapped || NETWORK == nbldpc_pkg::NetworkBenes);
  localparam int Blocks = N / (2 ** M - 1);
  localparam int BlockBits = nbldpc_pkg::index_bits(MAX_BLOCKS);
  localparam int SlotBits = nbldpc_pkg::index_bits(SLOTS);
  localparam int EdgeBits = 1 + 2 * M + BlockBits;
  localparam int TapBits = Tapped ? SLOTS * M : 0;
  // An entry of the layer table: {block factors, port rotations, move, link enables}.
  localparam int MoveBits = nbldpc_pkg::local_control_bits(NETWORK, M, SLOTS, MOVES, STAGES);
  localparam int LayerBits = LINKS + MoveBits + (Barrel ? DEGREE * M : 0) + (BLOCK_FACTORS != 0 ? SLOTS * M : 0);
  localparam int AllLayerBits = LINKS + MoveBits + (DEGREE + SLOTS) * M;

  logic use_loaded;
  logic [3:0] intact;
  logic [LayerBits-1:0] settings;
  // Each table uses a part of these.
  // verilator lint_off UNUSEDSIGNAL
  logic [15:0] last_layer, last_block, last_edge, table_address;
  logic [3:0] table_write;
  logic [(LayerBits+TapBits+31)/32*32-1:0] table_entry;
  // verilator lint_on UNUSEDSIGNAL

  code_loader #(
      .RELOADABLE(Reloadable),
      .SIGNATURE (SIGNATURE),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES (MAX_EDGES),
      .LAYER_BITS(LayerBits),
      .TAP_BITS  (TapBits)
  ) u_code_loader (
      .clk_i,
      .rst_ni,
      .write_i(register_write),
      .write_address_i(s_axil_awaddr),
      .write_data_i(s_axil_wdata),
      .write_allowed_o(register_writable),
      .read_address_i(s_axil_araddr),
      .read_allowed_o(register_readable),
      .read_data_o(register_data),
      .hold_o(frame_hold),
      .idle_i,
      .use_loaded_o(use_loaded),
      .last_layer_o(last_layer),
      .last_block_o(last_block),
      .last_edge_o(last_edge),
      .table_write_o(table_write),
      .table_address_o(table_address),
      .table_entry_o(table_entry)
  );

  assign last_layer_o = $bits(last_layer_o)'(use_loaded ? 32'(last_layer) : LAYERS - 1);
  assign last_block_o = $bits(last_block_o)'(use_loaded ? 32'(last_block) : Blocks - 1);
  assign last_edge_o = $bits(last_edge_o)'(use_loaded ? 32'(last_edge) : EDGES - 1);
  // Fields that the entry lacks are zero.
  assign {inverse_factors_o, port_rotations_o, move_o, link_enable_o} = AllLayerBits'(settings);

  reloadable_table #(
      .WIDTH(LayerBits),
      .DEPTH(MAX_LAYERS),
      .USED(LAYERS),
      .MARK(LayerBits'({LINKS{1'b1}})),  // every layer enables a link
      .RELOADABLE(Reloadable),
      .FILE(LAYER_FILE),
      .DATA(LAYER_TABLE)
  ) u_layers (
      .clk_i,
      .rst_ni,
      .address_i(layer_i),
      .entry_o(settings),
      .intact_o(intact[0]),
      .use_loaded_i(use_loaded),
      .write_i(table_write[0]),
      .write_address_i(table_address),
      .write_entry_i(table_entry[LayerBits-1:0])
  );
  reloadable_table #(
      .WIDTH(SlotBits),
      .DEPTH(MAX_BLOCKS),
      .USED(Blocks),
      .RELOADABLE(Reloadable),
      .FILE(BLOCK_FILE),
      .DATA(BLOCK_TABLE)
  ) u_blocks (
      .clk_i,
      .rst_ni,
      .address_i(block_i),
      .entry_o(home_slot_o),
      .intact_o(intact[1]),
      .use_loaded_i(use_loaded),
      .write_i(table_write[1]),
      .write_address_i(table_address),
      .write_entry_i(table_entry[SlotBits-1:0])
  );
  reloadable_table #(
      .WIDTH(EdgeBits),
      .DEPTH(MAX_EDGES),
      .USED(EDGES),
      .MARK(EdgeBits'(1) << (EdgeBits - 1)),  // the last edge ends a row
      .RELOADABLE(Reloadable),
      .FILE(EDGE_FILE),
      .DATA(EDGE_TABLE)
  ) u_edges (
      .clk_i,
      .rst_ni,
      .address_i(edge_i),
      .entry_o({row_ends_o, exponent_o, rotation_o, edge_block_o}),
      .intact_o(intact[2]),
      .use_loaded_i(use_loaded),
      .write_i(table_write[2]),
      .write_address_i(table_address),
      .write_entry_i(table_entry[EdgeBits-1:0])
  );

  // Any entry of the block table may be zero, but two blocks never share a slot.
  logic [BlockBits-1:0] block_q, zero_block_q;
  logic asked_q, found_zero_q, zeros_q;

  always_ff @(posedge clk_i) begin
    {asked_q, block_q} <= {32'(block_i) < Blocks, block_i};
    if (asked_q && !use_loaded && home_slot_o == '0) begin
      {found_zero_q, zero_block_q} <= {1'b1, block_q};
      if (found_zero_q && zero_block_q != block_q) zeros_q <= 1'b1;
    end
    if (!rst_ni) {asked_q, found_zero_q, zeros_q} <= '0;
  end

  logic taps_missing;

  generate
    if (Tapped) begin : g_taps
      reloadable_table #(
          .WIDTH(TapBits),
          .DEPTH(1),
          .USED(1),
          .RELOADABLE(Reloadable),
          .FILE(TAP_FILE),
          .DATA(TAP_TABLE)
      ) u_taps (
          .clk_i,
          .rst_ni,
          .address_i(1'b0),
          .entry_o(slot_rotations_o),
          .intact_o(intact[3]),
          .use_loaded_i(use_loaded),
          .write_i(table_write[3]),
          .write_address_i(table_address),
          .write_entry_i(table_entry[TapBits-1:0])
      );

      // The taps include the rotations of the first row, so they are all zero only if those are.
      logic first_edge_q, first_row_q, first_row, rotates_q;

      assign first_row = first_edge_q || first_row_q;
      assign taps_missing = rotates_q && slot_rotations_o == '0;

      always_ff @(posedge clk_i) begin
        first_edge_q <= edge_i == '0;
        first_row_q  <= first_row && !row_ends_o;
        if (first_row && !use_loaded && rotation_o != '0) rotates_q <= 1'b1;
        if (!rst_ni) {first_edge_q, first_row_q, rotates_q} <= '0;
      end
    end else begin : g_wired_taps
      assign slot_rotations_o = '0;
      assign intact[3] = 1'b1;
      assign taps_missing = 1'b0;
    end
  endgenerate

  // A loaded code is whole, or it would have been refused.
  assign tables_intact = use_loaded || (intact == '1 && !zeros_q && !taps_missing);
endmodule

`default_nettype wire
