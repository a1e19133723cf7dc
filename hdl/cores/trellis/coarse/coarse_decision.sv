`default_nettype none

// The hard decision on a posterior, two cycles later: its leader, plus the lowest of the cheapest
// deviations. Lane 0 is at most 4, so it wins unless a lane fits two bits.
module coarse_decision #(
    parameter int M = 2,
    parameter int POSTERIOR_BITS = 4
) (
    input wire clk_i,
    input wire valid_i,
    input wire [POSTERIOR_BITS-1:0][2**M-1:0] posterior_i,
    input wire [M-1:0] leader_i,
    output logic valid_o,
    output logic [M-1:0] symbol_o  // times the same coefficient as the leader; 0 unless valid
);
  localparam int Q = 2 ** M;

  logic [Q-1:0] below_4, below_4_q, holders;
  logic [2*Q-1:0] low_planes_q;
  logic [1:0] unused_minimum;
  logic [M-1:0] leader_q, deviation;
  logic valid_q;

  always @* begin
    below_4 = '1;
    for (int b = 2; b < POSTERIOR_BITS; b++) below_4 = below_4 & ~posterior_i[b];
  end

  minimum_sieve #(
      .LANES(Q),
      .WIDTH(2)
  ) u_minimum (
      .lanes_i(low_planes_q),
      .candidates_i(below_4_q),
      .minimum_o(unused_minimum),
      .holders_o(holders)
  );
  lanes_first #(
      .M(M)
  ) u_lowest (
      .lanes_i(holders | Q'(below_4_q == '0)),
      .lane_o (deviation)
  );

  always_ff @(posedge clk_i) begin
    {below_4_q, low_planes_q, leader_q} <= {below_4, (2 * Q)'(posterior_i), leader_i};
    {valid_o, valid_q} <= {valid_q, valid_i};
    symbol_o <= valid_q ? leader_q ^ deviation : '0;
  end
endmodule

`default_nettype wire
