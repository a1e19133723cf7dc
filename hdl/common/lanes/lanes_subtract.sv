`default_nettype none

// Unsigned subtraction on bit planes, modulo 2^WIDTH.
module lanes_subtract #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH-1:0][LANES-1:0] a_i,
    input  wire  [WIDTH-1:0][LANES-1:0] b_i,
    output logic [WIDTH-1:0][LANES-1:0] difference_o
);
  logic [WIDTH-1:0][LANES-1:0] difference;
  logic [LANES-1:0] borrow;

  always @* begin
    borrow = '0;
    for (int b = 0; b < WIDTH; b++) begin
      difference[b] = a_i[b] ^ b_i[b] ^ borrow;
      borrow = (~a_i[b] & b_i[b]) | (borrow & ~(a_i[b] ^ b_i[b]));
    end
    difference_o = difference;
  end
endmodule

`default_nettype wire
