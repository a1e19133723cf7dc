`default_nettype none

// The level of each cost: how many of the three thresholds it reaches.
module coarse_levels #(
    parameter int LANES = 4,
    parameter int WIDTH = 4,
    parameter logic [23:0] THRESHOLDS = 24'h07_04_02  // a byte each, rising from the lowest
) (
    input  wire  [WIDTH-1:0][LANES-1:0] costs_i,
    output logic [      1:0][LANES-1:0] levels_o
);
  logic [LANES-1:0] reached;
  logic [2:0][LANES-1:0] reaches;

  always @* begin
    for (int t = 0; t < 3; t++) begin
      reached = '1;
      for (int b = 0; b < WIDTH; b++) begin
        reached = THRESHOLDS[t*8+b] ? reached & costs_i[b] : reached | costs_i[b];
      end
      reaches[t] = reached;
    end
    levels_o = {reaches[1], reaches[2] | (reaches[0] & ~reaches[1])};
  end
endmodule

`default_nettype wire
