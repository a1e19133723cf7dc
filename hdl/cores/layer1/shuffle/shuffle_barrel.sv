`default_nettype none

// A barrel shifter on each slot: lane l takes lane l + amount, or l - amount if REVERSE.
module shuffle_barrel #(
    parameter int SLOTS   = 3,
    parameter int LANES   = 3,
    parameter int WIDTH   = 4,
    parameter int REVERSE = 0
) (
    input  wire  [SLOTS-1:0][  WIDTH*LANES-1:0] slots_i,
    input  wire  [SLOTS-1:0][$clog2(LANES)-1:0] control_i,  // each slot's amount
    output logic [SLOTS-1:0][  WIDTH*LANES-1:0] slots_o
);
  genvar slot;
  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_slot
      lanes_rotate #(
          .LANES  (LANES),
          .WIDTH  (WIDTH),
          .REVERSE(REVERSE)
      ) u_shifter (
          .lanes_i (slots_i[slot]),
          .amount_i(control_i[slot]),
          .lanes_o (slots_o[slot])
      );
    end
  endgenerate
endmodule

`default_nettype wire
