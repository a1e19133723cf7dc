`default_nettype none

// Saturating unsigned addition on many lanes.
//
// All of lanes/ works on bit planes: plane b, x[b], holds bit b of every lane. The gates are those
// of LANES separate operators, but a simulator handles a whole plane in one machine word.
module lanes_add #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH-1:0][LANES-1:0] a_i,
    input  wire  [WIDTH-1:0][LANES-1:0] b_i,
    output logic [WIDTH-1:0][LANES-1:0] sum_o
);
  logic [WIDTH-1:0][LANES-1:0] wrapped;
  logic [LANES-1:0] carry;

  always @* begin
    carry = '0;
    for (int b = 0; b < WIDTH; b++) begin
      wrapped[b] = a_i[b] ^ b_i[b] ^ carry;
      carry = (a_i[b] & b_i[b]) | (carry & (a_i[b] ^ b_i[b]));
    end
    sum_o = wrapped | {WIDTH{carry}};
  end
endmodule

`default_nettype wire
