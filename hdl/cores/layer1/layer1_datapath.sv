`default_nettype none

// The paper's Fig. 2, with the Layer-I partition: a block row of q - 1 checks is one layer.
//
//   local shuffle <-> SLOTS x (q - 1) VNUs <-> global shuffle <-> q - 1 CNUs, check memory
//
// docs/ports.md describes the parameters, and docs/architecture.md the tables.
module layer1_datapath #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int RULE = nbldpc_pkg::RuleMinMax,
    parameter int MESSAGE_BITS = 5,
    parameter int POSTERIOR_BITS = 7,
    parameter int NM = 2 ** M,
    parameter int SCALE = 16,
    parameter int OFFSET = 0,
    parameter int CNU_NODES = 4,
    parameter int NETWORK = nbldpc_pkg::NetworkFixed,
    parameter int DEGREE = 2,
    parameter int LAYERS = 2,
    parameter int BLOCKS = 3,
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
    parameter logic [MOVES*8-1:0] MOVE_ROTATIONS = 16'h02_01
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(LAYERS)-1:0] last_layer_i,
    input wire [nbldpc_pkg::index_bits(BLOCKS)-1:0] last_block_i,
    input wire costs_valid_i,
    output logic costs_ready_o,
    input wire [POSTERIOR_BITS*2**M-1:0] costs_i,
    input wire iterate_i,
    input wire first_iteration_i,
    output logic decided_o,  // after a load or an iteration
    input wire [nbldpc_pkg::index_bits(BLOCKS)-1:0] decision_block_i,  // ignored during a load
    output logic [M*(2**M-1)-1:0] decisions_o,  // a cycle later
    // The block table, and a cycle later the slot that holds that block in layer 0.
    output logic [nbldpc_pkg::index_bits(BLOCKS)-1:0] block_o,
    input wire [nbldpc_pkg::index_bits(SLOTS)-1:0] home_slot_i,
    // The layer table, and a cycle later the settings for that layer.
    output logic [nbldpc_pkg::index_bits(LAYERS)-1:0] layer_o,
    input wire [LINKS-1:0] link_enable_i,
    input wire [nbldpc_pkg::local_control_bits(NETWORK, M, SLOTS, MOVES, STAGES)-1:0] move_i,
    input wire [DEGREE*M-1:0] port_rotations_i,
    input wire [SLOTS*M-1:0] slot_rotations_i,
    // verilator lint_off UNUSEDSIGNAL
    input wire [SLOTS-1:0][M-1:0] inverse_factors_i  // only with BLOCK_FACTORS
    // verilator lint_on UNUSEDSIGNAL
);
  localparam int Q = 2 ** M;
  localparam int Lanes = Q - 1;
  localparam int W = MESSAGE_BITS;
  localparam int P = POSTERIOR_BITS;

  // Element t of each belongs to the entry at stage t; not every stage has work for every pass.
  // verilator lint_off UNUSEDSIGNAL
  logic [3:0][M-1:0] entry;
  logic [3:0] scan, send, update, decide;
  // verilator lint_on UNUSEDSIGNAL
  logic [1:0] in_layer;
  logic loaded, shift_messages, cnu_write, cnu_start, cnu_busy, cnu_read;
  logic [DEGREE-1:0] port_active;
  logic [ SLOTS-1:0] slot_active;

  layer1_control #(
      .M(M),
      .LAYERS(LAYERS),
      .DEGREE(DEGREE)
  ) u_control (
      .clk_i,
      .rst_ni,
      .last_layer_i,
      .loaded_i(loaded),
      .iterate_i,
      .decided_o,
      .layer_o,
      .entry_o(entry),
      .scan_o(scan),
      .send_o(send),
      .update_o(update),
      .decide_o(decide),
      .port_active_i(port_active),
      .shift_messages_o(shift_messages),
      .cnu_write_o(cnu_write),
      .cnu_start_o(cnu_start),
      .cnu_busy_i(cnu_busy),
      .cnu_read_o(cnu_read)
  );

  logic posterior_write, check_write;

  assign posterior_write = update[3];
  assign check_write = update[1];
  assign in_layer = scan[1:0] | send[1:0] | update[1:0];

  logic load_write;
  logic [M-1:0] load_entry;
  logic [P*Lanes-1:0] load_lanes;
  logic [nbldpc_pkg::index_bits(BLOCKS)-1:0] load_block;

  block_loader #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(P),
      .LANE_EXPONENT(LANE_EXPONENT),
      .BLOCKS(BLOCKS)
  ) u_loader (
      .clk_i,
      .rst_ni,
      .last_block_i,
      .costs_valid_i,
      .costs_ready_o,
      .costs_i,
      .block_o(load_block),
      .write_o(load_write),
      .entry_o(load_entry),
      .lanes_o(load_lanes),
      .done_o (loaded)
  );

  assign block_o = costs_valid_i || load_write ? load_block : decision_block_i;

  // Undoing the loader's permutation here makes ties break on the true symbol.
  logic [M*Lanes-1:0] entry_lanes, symbols;

  lanes_fill #(
      .LANES(Lanes),
      .WIDTH(M)
  ) u_entry_lanes (
      .value_i(entry[2]),
      .lanes_o(entry_lanes)
  );
  gf_scale_lanes #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .LANES(Lanes),
      .STEP(Lanes - LANE_EXPONENT)
  ) u_symbols (
      .lanes_i(entry_lanes),
      .lanes_o(symbols)
  );

  logic [SLOTS-1:0][P*Lanes-1:0] posteriors, moved_posteriors;
  logic [SLOTS-1:0][W*Lanes-1:0] slot_messages;
  logic [SLOTS-1:0][(W+1)*Lanes-1:0] slot_addends;
  logic [SLOTS-1:0][M*Lanes-1:0] slot_decisions;

  genvar slot;
  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_slot
      logic [M-1:0] read_address, write_address;
      logic load_here;

      if (BLOCK_FACTORS != 0) begin : g_factor
        // A factor common to a block is a permutation of its addresses.
        gf_multiply #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL)
        ) u_read (
            .a_i(entry[1]),
            .b_i(decide[1] ? M'(1) : inverse_factors_i[slot]),
            .product_o(read_address)
        );
        gf_multiply #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL)
        ) u_write (
            .a_i(entry[3]),
            .b_i(inverse_factors_i[slot]),
            .product_o(write_address)
        );
      end else begin : g_plain
        assign read_address  = entry[1];
        assign write_address = entry[3];
      end

      // The first block goes to every slot, so that spare slots hold known values too.
      assign load_here = load_write && (load_block == '0 || 32'(home_slot_i) == slot);

      vnu #(
          .M(M),
          .MESSAGE_BITS(W),
          .POSTERIOR_BITS(P)
      ) u_vnu (
          .clk_i,
          .write_i(posterior_write || load_here),
          .write_address_i(posterior_write ? write_address : load_entry),
          .posterior_i(posterior_write ? moved_posteriors[slot] : load_lanes),
          .read_i(in_layer[1] || decide[1]),
          .read_address_i(read_address),
          .addend_i(slot_addends[slot]),
          .track_i(scan[2] || decide[2]),
          .first_entry_i(entry[2] == '0),
          .symbol_i(symbols),
          .emit_i(send[2] || update[2]),
          .normalise_i(slot_active[slot]),
          .posterior_o(posteriors[slot]),
          .message_o(slot_messages[slot]),
          .decision_o(slot_decisions[slot])
      );
    end
  endgenerate

  assign decisions_o = slot_decisions[home_slot_i];

  local_shuffle #(
      .NETWORK(NETWORK),
      .M(M),
      .SLOTS(SLOTS),
      .WIDTH(P),
      .STAGES(STAGES),
      .MOVES(MOVES),
      .MOVE_SOURCES(MOVE_SOURCES),
      .MOVE_ROTATIONS(MOVE_ROTATIONS)
  ) u_local (
      .slots_i  (posteriors),
      .control_i(move_i),
      .slots_o  (moved_posteriors)
  );

  logic [DEGREE-1:0][W*Lanes-1:0] port_messages, replies, old_checks, new_checks;
  logic [DEGREE-1:0][(W+1)*Lanes-1:0] port_addends, port_addends_q;

  global_shuffle #(
      .M(M),
      .SLOTS(SLOTS),
      .PORTS(DEGREE),
      .WIDTH(W),
      .SLOT_SHIFTERS(32'(NETWORK == nbldpc_pkg::NetworkFlexible || NETWORK == nbldpc_pkg::NetworkUnified)),
      .PORT_SHIFTERS(32'(NETWORK == nbldpc_pkg::NetworkBarrel)),
      .LINKS(LINKS),
      .LINK_SLOTS(LINK_SLOTS),
      .LINK_PORTS(LINK_PORTS),
      .LINK_ROTATIONS(LINK_ROTATIONS)
  ) u_global (
      .enable_i(link_enable_i),
      .slot_rotations_i,
      .port_rotations_i,
      .slot_active_o(slot_active),
      .port_active_o(port_active),
      .slot_messages_i(slot_messages),
      .port_messages_o(port_messages),
      .port_addends_i(port_addends_q),
      .slot_addends_o(slot_addends)
  );

  cnu_array #(
      .M(M),
      .WIDTH(W),
      .DEGREE(DEGREE),
      .RULE(RULE),
      .NM(NM),
      .NODES(CNU_NODES)
  ) u_cnus (
      .clk_i,
      .rst_ni,
      .shift_entries_i(send[3] || check_write),
      .messages_i(port_messages),
      .replies_o(replies),
      .shift_messages_i(shift_messages),
      .write_i(cnu_write),
      .start_i(cnu_start),
      .busy_o(cnu_busy),
      .read_i(cnu_read)
  );

  localparam int CheckAddressBits = $clog2(LAYERS * Q);

  message_memory #(
      .WIDTH(DEGREE * W * Lanes),
      .DEPTH(LAYERS * Q)
  ) u_checks (
      .clk_i,
      .write_i(check_write),
      .write_address_i(CheckAddressBits'({layer_o, entry[1]})),
      .write_data_i(new_checks),
      .read_i(in_layer[0]),
      .read_address_i(CheckAddressBits'({layer_o, entry[0]})),
      .read_data_o(old_checks)
  );

  genvar port;
  generate
    for (port = 0; port < DEGREE; port = port + 1) begin : g_port
      check_exchange #(
          .LANES (Lanes),
          .WIDTH (W),
          .SCALE (SCALE),
          .OFFSET(OFFSET)
      ) u_exchange (
          .has_old_i(!first_iteration_i),
          .old_i(old_checks[port]),
          .has_reply_i(check_write),
          .reply_i(replies[port]),
          .new_o(new_checks[port]),
          .addend_o(port_addends[port])
      );
    end
  endgenerate

  always_ff @(posedge clk_i) port_addends_q <= in_layer[1] ? port_addends : '0;

`ifndef SYNTHESIS
  int links;

  assign links = $countones(link_enable_i);

  contract_assertion u_one_link_a_slot_and_a_port (
      .clk_i,
      .rst_ni,
      .broken_i(in_layer[1] && (links != $countones(
          slot_active
      ) || links != $countones(
          port_active
      )))
  );
  contract_assertion u_no_read_during_a_write (
      .clk_i,
      .rst_ni,
      .broken_i((check_write && in_layer[0] && entry[0] == entry[1]) || (posterior_write && (in_layer[1] || decide[1]) && entry[1] == entry[3]))
  );
`endif
endmodule

`default_nettype wire
