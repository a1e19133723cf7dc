`default_nettype none

// Multiplies lane l by alpha^(STEP * l): the coefficients of one block of a quasi-cyclic code.
module gf_scale_lanes #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LANES = 3,
    parameter int STEP = 1  // not negative
) (
    input  wire  [M-1:0][LANES-1:0] lanes_i,
    output logic [M-1:0][LANES-1:0] lanes_o
);
  localparam logic [2047:0] Powers = gf_pkg::powers(M, POLYNOMIAL);

  logic [M*LANES-1:0] factors;

  genvar i;
  generate
    for (i = 0; i < M * LANES; i = i + 1) begin : g_factor_bit
      assign factors[i] = Powers[STEP*(i%LANES)%(2**M-1)*8+i/LANES];
    end
  endgenerate

  gf_multiply #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .LANES(LANES)
  ) u_multiply (
      .a_i(lanes_i),
      .b_i(factors),
      .product_o(lanes_o)
  );
endmodule

`default_nettype wire
