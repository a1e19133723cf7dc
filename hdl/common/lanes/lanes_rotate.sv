`default_nettype none

// A logarithmic cyclic shifter: lane l takes lane l + amount, or l - amount if REVERSE.
module lanes_rotate #(
    parameter int LANES = 3,
    parameter int WIDTH = 4,
    parameter int LANE_BITS = 1,  // neighbouring bits of a plane that move as one lane
    parameter int REVERSE = 0
) (
    input wire [WIDTH-1:0][LANES*LANE_BITS-1:0] lanes_i,
    input wire [nbldpc_pkg::index_bits(LANES)-1:0] amount_i,  // taken modulo LANES
    output logic [WIDTH-1:0][LANES*LANE_BITS-1:0] lanes_o
);
  localparam int Stages = nbldpc_pkg::index_bits(LANES);
  localparam int Bits = LANES * LANE_BITS;

  logic [WIDTH-1:0][Bits-1:0] rotated;
  logic [Bits-1:0] plane;

  always @* begin
    for (int b = 0; b < WIDTH; b++) begin
      plane = lanes_i[b];
      for (int s = 0; s < Stages; s++) begin
        if (amount_i[s] && REVERSE != 0) begin
          plane = (plane << (LANE_BITS << s)) | (plane >> (Bits - (LANE_BITS << s)));
        end else if (amount_i[s]) begin
          plane = (plane >> (LANE_BITS << s)) | (plane << (Bits - (LANE_BITS << s)));
        end
      end
      rotated[b] = plane;
    end
    lanes_o = rotated;
  end
endmodule

`default_nettype wire
