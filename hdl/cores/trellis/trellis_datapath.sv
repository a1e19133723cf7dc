`default_nettype none

// The variable nodes and the check node of the trellis rule, for trellis_core.
module trellis_datapath #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LANES = 3,
    parameter int LAYERS = 2,
    parameter int BLOCKS = 3,
    parameter int LANE_EXPONENT = 1,
    parameter logic [LAYERS*BLOCKS*8-1:0] EXPONENTS = '0,  // BLOCK_EXPONENTS of trellis_core
    parameter int LLR_BITS = 5,
    parameter int MESSAGE_BITS = 4,
    parameter int POSTERIOR_BITS = 5,
    parameter int SCALE = 8,
    parameter int OFFSET = 0,
    parameter int COST_INPUT = 0,
    // Derived; do not set.
    parameter int LANE_BITS = $clog2(LANES),
    parameter int SYMBOL_BITS = nbldpc_pkg::symbol_bits(M, COST_INPUT),
    parameter int REPLY_BITS = trellis_pkg::reply_bits(MESSAGE_BITS, SCALE, OFFSET),
    parameter int RECORD_BITS = trellis_pkg::record_bits(M, BLOCKS, REPLY_BITS)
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
    output logic [BLOCKS-1:0][M-1:0] symbols_o,
    output logic [BLOCKS-1:0][M-1:0] terms_o,  // times their lanes' coefficients; else 0
    input wire valid_i,  // stage 10
    input wire loading_i  // stage 10
);
  localparam int Q = 2 ** M;
  // Costs from LLRs have a zero, as has Q, so the least entry of a posterior is at most a reply.
  // Only costs straight from the stream can all be large.
  localparam int LeastBits = COST_INPUT != 0 ? POSTERIOR_BITS : REPLY_BITS;

  function automatic logic [LAYERS*8-1:0] factors_of(input int block);
    factors_of = '0;
    for (int layer = LAYERS - 1; layer >= 0; layer--) begin
      factors_of = (factors_of << 8) | (LAYERS * 8)'(8'(EXPONENTS >> (layer * BLOCKS + block) * 8));
    end
  endfunction

  logic [BLOCKS-1:0][M-1:0] likeliest;
  logic [BLOCKS-1:0][MESSAGE_BITS*(Q-1)-1:0] deltas;
  logic [BLOCKS-1:0][REPLY_BITS*Q-1:0] old_replies;

  genvar j;
  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : g_block
      localparam logic [LAYERS*8-1:0] Factors = factors_of(j);
      localparam int Back = trellis_pkg::turn_back(M, 2048'(Factors), LAYERS);

      logic [POSTERIOR_BITS*Q-1:0] unscaled;
      logic decides;

      trellis_block #(
          .M(M),
          .POLYNOMIAL(POLYNOMIAL),
          .LLR_BITS(LLR_BITS),
          .MESSAGE_BITS(MESSAGE_BITS),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .REPLY_BITS(REPLY_BITS),
          .LEAST_BITS(LeastBits),
          .COST_INPUT(COST_INPUT),
          .LANES(LANES),
          .LANE_EXPONENT(LANE_EXPONENT),
          .LAYERS(LAYERS),
          .FACTORS(Factors)
      ) u_block (
          .clk_i,
          .rst_ni,
          .step_i,
          .first_lane_i(first_lanes_i[j]),
          .writes_i(writes_i[j]),
          .decides_i(decides_i[j]),
          .old_reply_i(old_replies[j]),
          .likeliest_o(likeliest[j]),
          .deltas_o(deltas[j]),
          .fetch_lane_o(fetch_lanes_o[j]),
          .fetched_i(fetched_i[j]),
          .valid_i,
          .loading_i,
          .new_reply_i(new_replies_o[j]),
          .write_o(writes_o[j]),
          .write_lane_o(write_lanes_o[j]),
          .posterior_o(posteriors_o[j]),
          .decides_o(decides)
      );

      if (Back == 0) begin : g_no_factor
        assign unscaled = posteriors_o[j];
      end else begin : g_factor
        logic [POSTERIOR_BITS*Q-1:0] turned;

        gf_relabel #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL),
            .WIDTH(POSTERIOR_BITS),
            .EXPONENT(Back)
        ) u_back (
            .message_i(posteriors_o[j]),
            .message_o(turned)
        );

        assign unscaled = loading_i ? posteriors_o[j] : turned;
      end

      trellis_decision #(
          .M(M),
          .POLYNOMIAL(POLYNOMIAL),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .LEAST_BITS(LeastBits),
          .LANES(LANES),
          .LANE_EXPONENT(LANE_EXPONENT)
      ) u_decision (
          .clk_i,
          .valid_i(decides),
          .posterior_i(unscaled),
          .lane_i(write_lanes_o[j]),
          .valid_o(decided_o[j]),
          .lane_o(decided_lanes_o[j]),
          .symbol_o(symbols_o[j]),
          .term_o(terms_o[j])
      );
    end
  endgenerate

  trellis_cnu #(
      .M(M),
      .BLOCKS(BLOCKS),
      .MESSAGE_BITS(MESSAGE_BITS),
      .SCALE(SCALE),
      .OFFSET(OFFSET)
  ) u_cnu (
      .clk_i,
      .likeliest_i(likeliest),
      .deltas_i(deltas),
      .record_o(new_record_o)
  );
  trellis_replies #(
      .M(M),
      .BLOCKS(BLOCKS),
      .WIDTH(REPLY_BITS)
  ) u_old_replies (
      .clk_i,
      .record_i(old_record_i),
      .zero_i(fresh_i),
      .replies_o(old_replies)
  );
  trellis_replies #(
      .M(M),
      .BLOCKS(BLOCKS),
      .WIDTH(REPLY_BITS)
  ) u_new_replies (
      .clk_i,
      .record_i(new_record_o),
      .zero_i(1'b0),
      .replies_o(new_replies_o)
  );
endmodule

`default_nettype wire
