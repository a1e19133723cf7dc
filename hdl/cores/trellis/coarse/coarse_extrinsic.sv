`default_nettype none

// Q = L - R, less its minimum, and the lowest lane that holds it, two cycles later.
module coarse_extrinsic #(
    parameter int M = 2,
    parameter int POSTERIOR_BITS = 4
) (
    input wire clk_i,
    input wire [POSTERIOR_BITS*2**M-1:0] posterior_i,  // bit planes; lane 0 is at most 4
    input wire [1:0][2**M-1:0] reply_i,  // levels
    output logic [POSTERIOR_BITS*2**M-1:0] extrinsic_o,
    output logic [M-1:0] deviation_o
);
  localparam int Q = 2 ** M;
  localparam int P = POSTERIOR_BITS;
  localparam int Wide = (P + 1) * Q;

  // L + (4 - R) is at most 8 in lane 0, so the minimum is 8 unless a lane fits three bits.
  logic [3*Q-1:0] rest;
  logic [Wide-1:0] biased, biased_q;
  logic [Q-1:0] below_8, unused_holders;
  logic [2:0] minimum;
  logic [3:0] minimum_q;

  assign rest = {~reply_i[1] & ~reply_i[0], reply_i[1] ^ reply_i[0], ~reply_i[1] & reply_i[0]};

  lanes_add #(
      .LANES(Q),
      .WIDTH(P + 1)
  ) u_remove (
      .a_i  (Wide'(posterior_i)),
      .b_i  (Wide'(rest)),
      .sum_o(biased)
  );

  always @* begin
    below_8 = '1;
    for (int b = 3; b <= P; b++) below_8 = below_8 & ~biased[b*Q+:Q];
  end

  minimum_sieve #(
      .LANES(Q),
      .WIDTH(3)
  ) u_minimum (
      .lanes_i(biased[3*Q-1:0]),
      .candidates_i(below_8),
      .minimum_o(minimum),
      .holders_o(unused_holders)
  );

  always_ff @(posedge clk_i) begin
    biased_q  <= biased;
    minimum_q <= below_8 == '0 ? 4'd8 : 4'(minimum);
  end

  // Q can saturate here already, since Q + R will.
  logic [Wide-1:0] minima, normalised;
  logic [P*Q-1:0] extrinsic;
  logic [  Q-1:0] holders;
  logic [  M-1:0] deviation;

  lanes_fill #(
      .LANES(Q),
      .WIDTH(P + 1)
  ) u_minima (
      .value_i((P + 1)'(minimum_q)),
      .lanes_o(minima)
  );
  lanes_subtract #(
      .LANES(Q),
      .WIDTH(P + 1)
  ) u_normalise (
      .a_i(biased_q),
      .b_i(minima),
      .difference_o(normalised)
  );
  lanes_clip #(
      .LANES(Q),
      .IN_WIDTH(P + 1),
      .OUT_WIDTH(P)
  ) u_clip (
      .value_i  (normalised),
      .clipped_o(extrinsic)
  );

  always @* begin
    holders = '1;
    for (int b = 0; b < P; b++) holders = holders & ~extrinsic[b*Q+:Q];
  end

  lanes_first #(
      .M(M)
  ) u_lowest (
      .lanes_i(holders),
      .lane_o (deviation)
  );

  always_ff @(posedge clk_i) {extrinsic_o, deviation_o} <= {extrinsic, deviation};
endmodule

`default_nettype wire
