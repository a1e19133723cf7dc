`default_nettype none

// One direction of the wiring between VNU slots and CNU ports. An enabled link gives lane l of its
// target lane l + rotation of its source (l - rotation if REVERSE). A target with none gets zero.
module link_network #(
    parameter int SOURCES = 2,
    parameter int TARGETS = 1,
    parameter int LANES = 3,
    parameter int WIDTH = 4,
    parameter int REVERSE = 0,
    parameter int LINKS = 2,
    // Tables of bytes, the first in the lowest bits.
    parameter logic [LINKS*8-1:0] LINK_SOURCES = 16'h01_00,
    parameter logic [LINKS*8-1:0] LINK_TARGETS = 16'h00_00,
    parameter logic [LINKS*8-1:0] LINK_ROTATIONS = 16'h02_01
) (
    input  wire  [SOURCES*WIDTH*LANES-1:0] sources_i,
    input  wire  [              LINKS-1:0] enable_i,   // at most one link a target
    output logic [TARGETS*WIDTH*LANES-1:0] targets_o
);
  logic [TARGETS*WIDTH*LANES-1:0] gathered;

  always @* begin
    for (int t = 0; t < TARGETS; t++) gathered[t*WIDTH*LANES+:WIDTH*LANES] = '0;
    for (int k = 0; k < LINKS; k++) begin
      if (enable_i[k]) begin
        for (int b = 0; b < WIDTH; b++) begin
          gathered[(LINK_TARGETS[k*8+:8]*WIDTH+b)*LANES+:LANES] |= LANES'(
              {2{sources_i[(LINK_SOURCES[k*8+:8]*WIDTH+b)*LANES+:LANES]}}
              >> (REVERSE != 0 ? 8'(LANES) - LINK_ROTATIONS[k*8+:8] : LINK_ROTATIONS[k*8+:8]));
        end
      end
    end
    targets_o = gathered;
  end
endmodule

`default_nettype wire
