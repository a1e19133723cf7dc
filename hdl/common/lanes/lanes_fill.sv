`default_nettype none

// One number in every lane of a set of bit planes.
module lanes_fill #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH-1:0]            value_i,
    output logic [WIDTH-1:0][LANES-1:0] lanes_o
);
  genvar b;
  generate
    for (b = 0; b < WIDTH; b = b + 1) begin : g_plane
      assign lanes_o[b] = {LANES{value_i[b]}};
    end
  endgenerate
endmodule

`default_nettype wire
