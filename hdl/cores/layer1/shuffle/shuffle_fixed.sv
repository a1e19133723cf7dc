`default_nettype none

// Local shuffle network #1 (Fig. 4): the few moves that one Class-I code needs, as plain wiring.
// In move v, lane l of slot s takes lane l + rotation[v] of slot source[v][s].
module shuffle_fixed #(
    parameter int SLOTS = 3,
    parameter int LANES = 3,
    parameter int WIDTH = 4,
    parameter int MOVES = 2,
    // Tables of bytes, the first in the lowest bits.
    parameter logic [MOVES*SLOTS*8-1:0] MOVE_SOURCES = 48'h010002_000201,
    parameter logic [MOVES*8-1:0] MOVE_ROTATIONS = 16'h02_01
) (
    input  wire  [            SLOTS*WIDTH*LANES-1:0] slots_i,
    input  wire  [nbldpc_pkg::index_bits(MOVES)-1:0] control_i,  // the move
    output logic [            SLOTS*WIDTH*LANES-1:0] slots_o
);
  logic [SLOTS*WIDTH*LANES-1:0] moved;

  always @* begin
    moved = slots_i;  // always overwritten, but Yosys would infer a latch first
    for (int v = 0; v < MOVES; v++) begin
      // Move 0 is the default, which spares it a multiplexer.
      if (v == 0 || 32'(control_i) == v) begin
        for (int s = 0; s < SLOTS; s++) begin
          for (int b = 0; b < WIDTH; b++) begin
            moved[(s*WIDTH+b)*LANES+:LANES] = LANES'(
                {2{slots_i[(MOVE_SOURCES[(v*SLOTS+s)*8+:8]*WIDTH+b)*LANES+:LANES]}}
                >> MOVE_ROTATIONS[v*8+:8]);
          end
        end
      end
    end
    slots_o = moved;
  end
endmodule

`default_nettype wire
