`default_nettype none

// The smaller of two unsigned numbers, on bit planes. The larger is ~min(~a, ~b).
module lanes_min #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH-1:0][LANES-1:0] a_i,
    input  wire  [WIDTH-1:0][LANES-1:0] b_i,
    output logic [WIDTH-1:0][LANES-1:0] min_o
);
  logic [LANES-1:0] less;

  lanes_less #(
      .LANES(LANES),
      .WIDTH(WIDTH)
  ) u_less (
      .a_i,
      .b_i,
      .less_o(less)
  );

  always @* min_o = (a_i & {WIDTH{less}}) | (b_i & {WIDTH{~less}});
endmodule

`default_nettype wire
