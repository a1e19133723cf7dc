`default_nettype none

// Saturates unsigned numbers to fewer bits, on bit planes.
module lanes_clip #(
    parameter int LANES = 1,
    parameter int IN_WIDTH = 5,
    parameter int OUT_WIDTH = 4  // at most IN_WIDTH
) (
    input  wire  [ IN_WIDTH-1:0][LANES-1:0] value_i,
    output logic [OUT_WIDTH-1:0][LANES-1:0] clipped_o
);
  logic [LANES-1:0] over;

  always @* begin
    over = '0;
    for (int b = OUT_WIDTH; b < IN_WIDTH; b++) over = over | value_i[b];
    clipped_o = (OUT_WIDTH * LANES)'(value_i) | {OUT_WIDTH{over}};
  end
endmodule

`default_nettype wire
