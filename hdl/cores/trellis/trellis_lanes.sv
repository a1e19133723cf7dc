`default_nettype none

// Where one block column is in each stage: the lane of the row's variable, and what to do with it.
module trellis_lanes #(
    parameter int LANES = 3,
    parameter int LAST = 10,  // stage
    // Derived; do not set.
    parameter int LANE_BITS = $clog2(LANES)
) (
    input wire clk_i,
    input wire [LANE_BITS-1:0] step_i,  // stage 1, as are the next three, from the pass table
    input wire [LANE_BITS-1:0] first_lane_i,
    input wire writes_i,
    input wire decides_i,
    output logic [LAST:1][LANE_BITS-1:0] lanes_o,  // by stage
    output logic [LAST:1] writes_o,
    output logic [LAST:1] decides_o
);
  logic [LANE_BITS:0] raised;  // carries exactly when the lane wraps
  logic [LANE_BITS-1:0] lane;
  logic [(LAST-1)*LANE_BITS-1:0] lanes_q;
  logic [LAST:2] writes_q, decides_q;

  assign raised = {1'b0, first_lane_i} + {1'b0, step_i} + (LANE_BITS + 1)'(2 ** LANE_BITS - LANES);
  assign lane = raised[LANE_BITS] ? raised[LANE_BITS-1:0] : first_lane_i + step_i;

  assign lanes_o = {lanes_q, lane};
  assign writes_o = {writes_q, writes_i};
  assign decides_o = {decides_q, decides_i};

  always_ff @(posedge clk_i) begin
    lanes_q   <= $bits(lanes_q)'(lanes_o);
    writes_q  <= writes_o[LAST-1:1];
    decides_q <= decides_o[LAST-1:1];
  end
endmodule

`default_nettype wire
