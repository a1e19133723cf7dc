`default_nettype none

// The trellis Min-Max check node: a whole row each cycle, in delta messages, to its record.
//
// The record holds all the row's replies. From its top bit down:
//   shifts      for each edge, the symbol that its reply prices at zero
//   other, one  for each deviation, the edges of the best path, on bit planes
//   fallback    what those edges hear, on bit planes
//   best        what every other edge hears, on bit planes
module trellis_cnu #(
    parameter int M = 2,
    parameter int BLOCKS = 3,
    parameter int MESSAGE_BITS = 4,
    parameter int SCALE = 8,
    parameter int OFFSET = 0,
    // Derived; do not set.
    parameter int REPLY_BITS = trellis_pkg::reply_bits(MESSAGE_BITS, SCALE, OFFSET)
) (
    input wire clk_i,
    input wire [BLOCKS-1:0][M-1:0] likeliest_i,  // 0 for an absent edge
    // A cycle later. Lane a - 1 is the deviation a; all are at full scale for an absent edge.
    input wire [BLOCKS*MESSAGE_BITS*(2**M-1)-1:0] deltas_i,
    // Five cycles after likeliest_i.
    output logic [trellis_pkg::record_bits(M, BLOCKS, REPLY_BITS)-1:0] record_o
);
  localparam int Lanes = 2 ** M - 1;
  localparam int EdgeBits = $clog2(BLOCKS);

  logic [M-1:0] syndrome;
  logic [BLOCKS*M-1:0] shifts;

  xor_tree #(
      .COUNT(BLOCKS),
      .WIDTH(M)
  ) u_syndrome (
      .terms_i(likeliest_i),
      .sum_o  (syndrome)
  );

  delay_line #(
      .WIDTH (BLOCKS * M),
      .CYCLES(trellis_pkg::StageReply - trellis_pkg::StageDelta)
  ) u_shifts (
      .clk_i,
      .data_i(likeliest_i ^ {BLOCKS{syndrome}}),
      .data_o(shifts)
  );

  logic [MESSAGE_BITS*Lanes-1:0] first, second, first_q, second_q, best, fallback;
  logic [EdgeBits*Lanes-1:0] edges, edges_q, one_edge, other_edge;
  // Scaling leaves the planes above REPLY_BITS zero.
  // verilator lint_off UNUSEDSIGNAL
  logic [MESSAGE_BITS*Lanes-1:0] scaled_best, scaled_fallback;
  // verilator lint_on UNUSEDSIGNAL
  logic [2*(EdgeBits+REPLY_BITS)*Lanes-1:0] column_q;

  two_minima #(
      .COUNT(BLOCKS),
      .LANES(Lanes),
      .WIDTH(MESSAGE_BITS)
  ) u_minima (
      .clk_i,
      .numbers_i(deltas_i),
      .first_o  (first),
      .second_o (second),
      .index_o  (edges)
  );

  trellis_extra_column #(
      .M(M),
      .WIDTH(MESSAGE_BITS),
      .EDGE_BITS(EdgeBits)
  ) u_extra_column (
      .clk_i,
      .first_i(first_q),
      .second_i(second_q),
      .edges_i(edges_q),
      .best_o(best),
      .fallback_o(fallback),
      .one_edge_o(one_edge),
      .other_edge_o(other_edge)
  );

  check_correct #(
      .LANES (Lanes),
      .WIDTH (MESSAGE_BITS),
      .SCALE (SCALE),
      .OFFSET(OFFSET)
  ) u_scale_best (
      .message_i(best),
      .message_o(scaled_best)
  );
  check_correct #(
      .LANES (Lanes),
      .WIDTH (MESSAGE_BITS),
      .SCALE (SCALE),
      .OFFSET(OFFSET)
  ) u_scale_fallback (
      .message_i(fallback),
      .message_o(scaled_fallback)
  );

  always_ff @(posedge clk_i) begin
    {first_q, second_q, edges_q} <= {first, second, edges};
    column_q <= {
      other_edge, one_edge, scaled_fallback[REPLY_BITS*Lanes-1:0], scaled_best[REPLY_BITS*Lanes-1:0]
    };
  end

  assign record_o = {shifts, column_q};
endmodule

`default_nettype wire
