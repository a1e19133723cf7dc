`default_nettype none

// The variable in lane x has the coefficient alpha^(STEP * x), times a factor for each block.
module trellis_lane_exponent #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int STEP = 1  // not negative
) (
    input  wire  [$clog2(LANES)-1:0] lane_i,
    output logic [            M-1:0] exponent_o
);
  localparam int Entries = 2 ** $clog2(LANES);

  logic [Entries-1:0][M-1:0] exponents;

  genvar lane;
  generate
    for (lane = 0; lane < Entries; lane = lane + 1) begin : g_lane
      // alpha^(2^M - 1) is 1 too, so a step of 1 needs no gate.
      localparam int Exponent = STEP == 1 && lane < 2 ** M ? lane : STEP * lane % (2 ** M - 1);

      assign exponents[lane] = M'(Exponent);
    end
  endgenerate

  assign exponent_o = exponents[lane_i];
endmodule

`default_nettype wire
