`default_nettype none

// One entry of a message set against every entry of another, for LANES rows: the larger of the two
// costs, or their saturated sum.
//
// A whole message is WIDTH bit planes, each with a run of LANES bits for every symbol.
module entry_join #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 5,
    parameter int RULE = nbldpc_pkg::RuleMinMax
) (
    input  wire  [     WIDTH*LANES-1:0] cost_i,
    input  wire  [WIDTH*2**M*LANES-1:0] held_i,
    output logic [WIDTH*2**M*LANES-1:0] joined_o
);
  localparam int Plane = 2 ** M * LANES;

  logic [WIDTH*Plane-1:0] costs;

  always @*
    for (int b = 0; b < WIDTH; b++)
      costs[b*Plane+:Plane] = {(2 ** M) {cost_i[b*LANES+:LANES]}};

  generate
    if (RULE == nbldpc_pkg::RuleMinSum) begin : g_sum
      lanes_add #(
          .LANES(Plane),
          .WIDTH(WIDTH)
      ) u_add (
          .a_i  (costs),
          .b_i  (held_i),
          .sum_o(joined_o)
      );
    end else begin : g_max
      logic [WIDTH*Plane-1:0] inverted;

      lanes_min #(
          .LANES(Plane),
          .WIDTH(WIDTH)
      ) u_max (
          .a_i  (~costs),
          .b_i  (~held_i),
          .min_o(inverted)
      );

      assign joined_o = ~inverted;
    end
  endgenerate
endmodule

`default_nettype wire
