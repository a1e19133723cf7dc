`default_nettype none

// The Class-II local network in log2 stages: slot s takes slot s xor control. With slots labelled
// by field elements, every step between two layers is such an xor.
module shuffle_butterfly #(
    parameter int SLOTS = 4,  // a multiple of 2^STAGES
    parameter int LANES = 3,
    parameter int WIDTH = 4,
    parameter int STAGES = $clog2(SLOTS)
) (
    input  wire  [SLOTS*WIDTH*LANES-1:0] slots_i,
    input  wire  [           STAGES-1:0] control_i,
    output logic [SLOTS*WIDTH*LANES-1:0] slots_o
);
  generate
    if (STAGES < 1 || SLOTS % 2 ** STAGES != 0) begin : g_bad_stages
      error_SLOTS_must_be_a_multiple_of_2_to_the_STAGES u_error ();
    end
  endgenerate

  genvar s;
  generate
    for (s = 0; s < STAGES; s = s + 1) begin : g_stage
      logic [SLOTS*WIDTH*LANES-1:0] entering, leaving;

      if (s == 0) begin : g_first
        assign entering = slots_i;
      end else begin : g_next
        assign entering = g_stage[s-1].leaving;
      end

      exchange_stage #(
          .SLOTS(SLOTS),
          .WORD_BITS(WIDTH * LANES),
          .BIT(s)
      ) u_stage (
          .slots_i(entering),
          .cross_i({(SLOTS / 2) {control_i[s]}}),
          .slots_o(leaving)
      );
    end
  endgenerate

  assign slots_o = g_stage[STAGES-1].leaving;
endmodule

`default_nettype wire
