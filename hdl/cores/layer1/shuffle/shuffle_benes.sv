`default_nettype none

// Local shuffle network #3 (Fig. 6): a Benes network, which makes any permutation of any number
// of slots. Its stages exchange on slot bits 0, 1, ..., top, ..., 1, 0.
module shuffle_benes #(
    parameter int SLOTS = 4,
    parameter int LANES = 3,
    parameter int WIDTH = 4
) (
    input  wire  [                    SLOTS*WIDTH*LANES-1:0] slots_i,
    input  wire  [nbldpc_pkg::benes_control_bits(SLOTS)-1:0] control_i,  // SLOTS/2 bits a stage
    output logic [                    SLOTS*WIDTH*LANES-1:0] slots_o
);
  localparam int Top = $clog2(SLOTS) - 1;

  generate
    if (SLOTS < 2) begin : g_bad_slots
      error_SLOTS_must_be_at_least_2 u_error ();
    end
  endgenerate

  genvar s;
  generate
    for (s = 0; s <= 2 * Top; s = s + 1) begin : g_stage
      logic [SLOTS*WIDTH*LANES-1:0] entering, leaving;

      if (s == 0) begin : g_first
        assign entering = slots_i;
      end else begin : g_next
        assign entering = g_stage[s-1].leaving;
      end

      exchange_stage #(
          .SLOTS(SLOTS),
          .WORD_BITS(WIDTH * LANES),
          .BIT(s <= Top ? s : 2 * Top - s)
      ) u_stage (
          .slots_i(entering),
          .cross_i(control_i[s*(SLOTS/2)+:SLOTS/2]),
          .slots_o(leaving)
      );
    end
  endgenerate

  assign slots_o = g_stage[2*Top].leaving;
endmodule

`default_nettype wire
