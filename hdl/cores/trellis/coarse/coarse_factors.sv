`default_nettype none

// All that depends on the coefficients of one block column. Each port names its stage.
module coarse_factors #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LANES = 3,
    parameter int LAYERS = 2,
    parameter int POSTERIOR_BITS = 4,
    parameter logic [LAYERS*8-1:0] FACTORS = '0  // see trellis_pkg
) (
    input wire clk_i,
    input wire rst_ni,
    input wire lead_i,  // 8, as are the next three
    input wire loading_i,
    input wire [M-1:0] leader_i,
    output logic [M-1:0] leader_o,  // for the next layer
    input wire [POSTERIOR_BITS*2**M-1:0] posterior_i,  // 9
    output logic [POSTERIOR_BITS*2**M-1:0] posterior_o,  // for the next layer
    input wire loaded_i,  // 11, as are the rest: the decision is on the channel alone
    input wire [M-1:0] decision_i,
    output logic [M-1:0] symbol_o  // without the last layer's coefficient
);
  logic [LAYERS:0] pass, pass_q;
  logic [LAYERS:0][M-1:0] leaders;
  logic [M-1:0] unscaled;

  trellis_visits #(
      .LANES  (LANES),
      .LAYERS (LAYERS),
      .FACTORS(FACTORS)
  ) u_visits (
      .clk_i,
      .rst_ni,
      .write_i(lead_i),
      .load_i (loading_i),
      .pass_o (pass)
  );

  genvar p;
  generate
    for (p = 0; p <= LAYERS; p = p + 1) begin : g_pass
      localparam int Turn = trellis_pkg::turn(M, 2048'(FACTORS), LAYERS, p);

      if (Turn < 0) begin : g_absent
        assign leaders[p] = '0;
      end else begin : g_present
        gf_scale #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL),
            .EXPONENT(Turn)
        ) u_leader (
            .symbol_i(leader_i),
            .symbol_o(leaders[p])
        );
      end
    end
  endgenerate

  always @* begin
    leader_o = '0;
    for (int i = 0; i <= LAYERS; i++) leader_o = leader_o | (leaders[i] & {M{pass[i]}});
  end

  always_ff @(posedge clk_i) pass_q <= pass;

  trellis_turn #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(POSTERIOR_BITS),
      .LAYERS(LAYERS),
      .FACTORS(FACTORS)
  ) u_turn (
      .pass_i(pass_q),
      .message_i(posterior_i),
      .message_o(posterior_o)
  );
  gf_scale #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .EXPONENT(trellis_pkg::turn_back(M, 2048'(FACTORS), LAYERS))
  ) u_unscale (
      .symbol_i(decision_i),
      .symbol_o(unscaled)
  );

  assign symbol_o = loaded_i ? decision_i : unscaled;
endmodule

`default_nettype wire
