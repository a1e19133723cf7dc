`default_nettype none

// Products in GF(2^M), on bit planes.
module gf_multiply #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LANES = 1
) (
    input  wire  [M-1:0][LANES-1:0] a_i,
    input  wire  [M-1:0][LANES-1:0] b_i,
    output logic [M-1:0][LANES-1:0] product_o
);
  logic [M-1:0][LANES-1:0] reduction, product;

  lanes_fill #(
      .LANES(LANES),
      .WIDTH(M)
  ) u_reduction (
      .value_i(M'(POLYNOMIAL)),
      .lanes_o(reduction)
  );

  // Horner's rule: multiply by alpha, then add the next term.
  always @* begin
    product = '0;
    for (int b = M - 1; b >= 0; b--) begin
      product = (product << LANES) ^ (reduction & {M{product[M-1]}}) ^ (a_i & {M{b_i[b]}});
    end
    product_o = product;
  end
endmodule

`default_nettype wire
