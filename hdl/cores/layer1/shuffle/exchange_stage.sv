`default_nettype none

// A column of 2x2 crossbars, each between two slots whose numbers differ only in bit BIT.
// Switches are numbered from the lowest pair. A slot whose partner does not exist goes straight.
module exchange_stage #(
    parameter int SLOTS = 4,
    parameter int WORD_BITS = 8,
    parameter int BIT = 0
) (
    input  wire  [  SLOTS-1:0][WORD_BITS-1:0] slots_i,
    // verilator lint_off UNUSEDSIGNAL
    input  wire  [SLOTS/2-1:0]                cross_i,  // a short stage leaves its top bits unused
    // verilator lint_on UNUSEDSIGNAL
    output logic [  SLOTS-1:0][WORD_BITS-1:0] slots_o
);
  genvar slot;
  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_slot
      localparam int Partner = slot ^ (1 << BIT);
      localparam int Switch = (slot >> (BIT + 1) << BIT) + slot % (1 << BIT);

      if (Partner < SLOTS) begin : g_switched
        assign slots_o[slot] = cross_i[Switch] ? slots_i[Partner] : slots_i[slot];
      end else begin : g_straight
        assign slots_o[slot] = slots_i[slot];
      end
    end
  endgenerate
endmodule

`default_nettype wire
