`default_nettype none

// The name that lanes_less_tree had in an earlier release.
module trellis_less #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH*LANES-1:0] a_i,
    input  wire  [WIDTH*LANES-1:0] b_i,
    output logic [      LANES-1:0] less_o
);
  lanes_less_tree #(
      .LANES(LANES),
      .WIDTH(WIDTH)
  ) u_renamed (
      .*
  );
endmodule

`default_nettype wire
