`default_nettype none

// Unsigned a < b on bit planes.
module lanes_less #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH-1:0][LANES-1:0] a_i,
    input  wire  [WIDTH-1:0][LANES-1:0] b_i,
    output logic [LANES-1:0]            less_o
);
  logic [LANES-1:0] less;

  always @* begin
    less = '0;
    for (int b = 0; b < WIDTH; b++) less = (~a_i[b] & b_i[b]) | (less & (~a_i[b] | b_i[b]));
    less_o = less;
  end
endmodule

`default_nettype wire
