`default_nettype none

// The number in one lane of a set of bit planes.
module lanes_pick #(
    parameter int LANES = 2,
    parameter int WIDTH = 4
) (
    input  wire  [                        WIDTH-1:0][LANES-1:0] lanes_i,
    input  wire  [nbldpc_pkg::index_bits(LANES)-1:0]            lane_i,   // below LANES
    output logic [                        WIDTH-1:0]            value_o
);
  genvar b;
  generate
    for (b = 0; b < WIDTH; b = b + 1) begin : g_plane
      assign value_o[b] = 1'(lanes_i[b] >> lane_i);
    end
  endgenerate
endmodule

`default_nettype wire
