`default_nettype none

// A posterior is stored as the next layer to read it sees it: indexed by that layer's coefficient
// times the symbol. Each pass has fixed wiring for the step, so a coefficient costs one multiplexer.
module trellis_turn #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int WIDTH = 4,
    parameter int LAYERS = 2,
    parameter logic [LAYERS*8-1:0] FACTORS = '0  // see trellis_pkg
) (
    // Layers with a zero block here never write.
    // verilator lint_off UNUSEDSIGNAL
    input  wire  [      LAYERS:0] pass_i,     // from trellis_visits
    // verilator lint_on UNUSEDSIGNAL
    input  wire  [WIDTH*2**M-1:0] message_i,
    output logic [WIDTH*2**M-1:0] message_o
);
  localparam int Bits = WIDTH * 2 ** M;

  genvar pass;
  generate
    for (pass = 0; pass <= LAYERS; pass = pass + 1) begin : g_pass
      localparam int Turn = trellis_pkg::turn(M, 2048'(FACTORS), LAYERS, pass);

      logic [Bits-1:0] earlier, chosen;

      if (pass == 0) begin : g_first
        assign earlier = '0;
      end else begin : g_next
        assign earlier = g_pass[pass-1].chosen;
      end

      if (Turn < 0) begin : g_absent
        assign chosen = earlier;
      end else begin : g_present
        logic [Bits-1:0] turned;

        gf_relabel #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL),
            .WIDTH(WIDTH),
            .EXPONENT(Turn)
        ) u_wires (
            .message_i,
            .message_o(turned)
        );

        assign chosen = earlier | (turned & {Bits{pass_i[pass]}});
      end
    end
  endgenerate

  assign message_o = g_pass[LAYERS].chosen;
endmodule

`default_nettype wire
