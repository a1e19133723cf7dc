`default_nettype none

// The variable nodes and the check node of the coarse rule, for trellis_core.
// A record is the row's leaders above the check node's column.
module coarse_datapath #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LANES = 3,
    parameter int LAYERS = 2,
    parameter int BLOCKS = 3,
    parameter logic [LAYERS*BLOCKS*8-1:0] EXPONENTS = '0,  // BLOCK_EXPONENTS of trellis_core
    parameter int SIZE_BITS = 4,
    parameter int POSTERIOR_BITS = 4,
    parameter logic [23:0] THRESHOLDS = 24'h07_04_02,
    parameter int COST_LIMIT = 9,
    // Derived; do not set.
    parameter int LANE_BITS = $clog2(LANES),
    parameter int SYMBOL_BITS = M * (SIZE_BITS + 1),
    parameter int REPLY_BITS = coarse_pkg::ReplyBits,
    parameter int RECORD_BITS = coarse_pkg::column_bits(M, BLOCKS) + BLOCKS * M
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [LANE_BITS-1:0] step_i,  // stage 1, as are the next five
    input wire [BLOCKS-1:0][LANE_BITS-1:0] first_lanes_i,
    input wire [BLOCKS-1:0] writes_i,
    input wire [BLOCKS-1:0] decides_i,
    input wire fresh_i,  // the row has no record yet
    input wire [RECORD_BITS-1:0] old_record_i,
    output logic [RECORD_BITS-1:0] new_record_o,
    output logic [BLOCKS-1:0][LANE_BITS-1:0] fetch_lanes_o,
    input wire [BLOCKS-1:0][SYMBOL_BITS-1:0] fetched_i,  // a cycle later
    output logic [BLOCKS-1:0] writes_o,  // with the next three, what the write stage does
    output logic [BLOCKS-1:0][LANE_BITS-1:0] write_lanes_o,
    output logic [BLOCKS-1:0][POSTERIOR_BITS*2**M-1:0] posteriors_o,
    output logic [BLOCKS-1:0][REPLY_BITS*2**M-1:0] new_replies_o,
    output logic [BLOCKS-1:0] decided_o,  // with the next two, the hard decisions
    output logic [BLOCKS-1:0][LANE_BITS-1:0] decided_lanes_o,
    output logic [BLOCKS-1:0][M-1:0] symbols_o,  // 0 unless decided
    input wire valid_i,  // stage 8
    input wire loading_i,  // stage 8
    input wire loaded_i  // loading_i, in stage 11
);
  localparam int Q = 2 ** M;

  function automatic logic [LAYERS*8-1:0] factors_of(input int block);
    factors_of = '0;
    for (int layer = LAYERS - 1; layer >= 0; layer--) begin
      factors_of = (factors_of << 8) | (LAYERS * 8)'(8'(EXPONENTS >> (layer * BLOCKS + block) * 8));
    end
  endfunction

  logic [coarse_pkg::column_bits(M, BLOCKS)-1:0] old_column_q, new_column;
  logic [BLOCKS-1:0][M-1:0] old_leaders_q, likeliest, leaders;
  logic [BLOCKS-1:0][2*Q-1:0] old_levels, new_levels;
  logic [BLOCKS-1:0][2*(Q-1)-1:0] levels;

  always_ff @(posedge clk_i) {old_leaders_q, old_column_q} <= fresh_i ? '0 : old_record_i;

  assign new_record_o = {leaders, new_column};

  genvar j;
  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : g_block
      logic [M-1:0] next_leader, turned_leader, decision;
      logic [POSTERIOR_BITS*Q-1:0] posterior, turned;
      logic lead, decides;

      assign posteriors_o[j] = posterior;

      coarse_vnu #(
          .M(M),
          .LANES(LANES),
          .SIZE_BITS(SIZE_BITS),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .THRESHOLDS(THRESHOLDS),
          .COST_LIMIT(COST_LIMIT)
      ) u_vnu (
          .clk_i,
          .rst_ni,
          .step_i,
          .first_lane_i(first_lanes_i[j]),
          .writes_i(writes_i[j]),
          .decides_i(decides_i[j]),
          .old_reply_i(old_levels[j]),
          .old_leader_i(old_leaders_q[j]),
          .likeliest_o(likeliest[j]),
          .levels_o(levels[j]),
          .fetch_lane_o(fetch_lanes_o[j]),
          .fetched_i(fetched_i[j]),
          .valid_i,
          .loading_i,
          .lead_o(lead),
          .next_leader_o(next_leader),
          .turned_leader_i(turned_leader),
          .new_reply_i(new_levels[j]),
          .reply_o(new_replies_o[j]),
          .write_o(writes_o[j]),
          .write_lane_o(write_lanes_o[j]),
          .leader_o(leaders[j]),
          .posterior_o(posterior),
          .turned_i(turned),
          .decides_o(decides),
          .decided_lane_o(decided_lanes_o[j])
      );
      coarse_decision #(
          .M(M),
          .POSTERIOR_BITS(POSTERIOR_BITS)
      ) u_decision (
          .clk_i,
          .valid_i(decides),
          .posterior_i(posterior),
          .leader_i(leaders[j]),
          .valid_o(decided_o[j]),
          .symbol_o(decision)
      );
      coarse_factors #(
          .M(M),
          .POLYNOMIAL(POLYNOMIAL),
          .LANES(LANES),
          .LAYERS(LAYERS),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .FACTORS(factors_of(j))
      ) u_factors (
          .clk_i,
          .rst_ni,
          .lead_i(lead),
          .loading_i,
          .leader_i(next_leader),
          .leader_o(turned_leader),
          .posterior_i(posterior),
          .posterior_o(turned),
          .loaded_i,
          .decision_i(decision),
          .symbol_o(symbols_o[j])
      );
    end
  endgenerate

  coarse_cnu #(
      .M(M),
      .BLOCKS(BLOCKS)
  ) u_cnu (
      .clk_i,
      .likeliest_i(likeliest),
      .levels_i(levels),
      .column_o(new_column)
  );
  coarse_replies #(
      .M(M),
      .BLOCKS(BLOCKS)
  ) u_old_replies (
      .column_i (old_column_q),
      .replies_o(old_levels)
  );
  coarse_replies #(
      .M(M),
      .BLOCKS(BLOCKS)
  ) u_new_replies (
      .column_i (new_column),
      .replies_o(new_levels)
  );
endmodule

`default_nettype wire
