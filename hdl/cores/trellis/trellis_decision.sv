`default_nettype none

// The hard decision on a posterior, three cycles later: its cheapest symbol, the lowest on a tie.
module trellis_decision #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int POSTERIOR_BITS = 5,
    parameter int LEAST_BITS = 3,
    parameter int LANES = 2 ** M - 1,
    parameter int LANE_EXPONENT = 1
) (
    input wire clk_i,
    input wire valid_i,
    // Indexed by the lane's coefficient * symbol, with an entry below 2^LEAST_BITS.
    input wire [POSTERIOR_BITS*2**M-1:0] posterior_i,
    input wire [$clog2(LANES)-1:0] lane_i,
    output logic valid_o,
    output logic [$clog2(LANES)-1:0] lane_o,
    output logic [M-1:0] symbol_o,
    output logic [M-1:0] term_o  // the lane's coefficient * symbol; 0 unless valid
);
  localparam logic [2047:0] Powers = gf_pkg::powers(M, POLYNOMIAL);

  logic [LEAST_BITS-1:0] unused_minimum;
  logic [2**M-1:0] holders, holders_by_symbol, holders_q;
  logic [2**M-1:0][M-1:0] coefficients;
  logic [M-1:0] symbol, coefficient_q;
  logic [2:1][$clog2(LANES)-1:0] lanes_q;
  logic [M-1:0] exponent, exponent_q;
  logic [2:1] valid_q;

  genvar e;
  generate
    for (e = 0; e < 2 ** M; e = e + 1) begin : g_coefficient
      assign coefficients[e] = Powers[e*8+:M];
    end
  endgenerate

  bounded_minimum #(
      .LANES(2 ** M),
      .WIDTH(POSTERIOR_BITS),
      .BITS (LEAST_BITS)
  ) u_minimum (
      .clk_i,
      .lanes_i  (posterior_i),
      .minimum_o(unused_minimum),
      .holders_o(holders)
  );

  trellis_lane_exponent #(
      .M(M),
      .LANES(LANES),
      .STEP(LANE_EXPONENT)
  ) u_exponent (
      .lane_i(lanes_q[1]),
      .exponent_o(exponent)
  );

  // Ties go by the symbol itself, so the coefficient comes off before one is picked.
  gf_permute #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(1)
  ) u_unscale (
      .message_i (holders),
      .exponent_i(exponent),
      .message_o (holders_by_symbol)
  );
  lanes_first #(
      .M(M)
  ) u_lowest (
      .lanes_i(holders_q),
      .lane_o (symbol)
  );

  always_ff @(posedge clk_i) begin
    holders_q <= holders_by_symbol;
    exponent_q <= exponent;
    symbol_o <= symbol;
    coefficient_q <= valid_q[2] ? coefficients[exponent_q] : '0;
    {valid_o, valid_q} <= {valid_q, valid_i};
    {lane_o, lanes_q} <= {lanes_q, lane_i};
  end

  gf_multiply #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL)
  ) u_term (
      .a_i(symbol_o),
      .b_i(coefficient_q),
      .product_o(term_o)
  );
endmodule

`default_nettype wire
