`default_nettype none

// The AXI rules for the sender on one channel: VALID is low after a clock edge in reset, and once
// high it stays so, with its payload unchanged, until READY.
module handshake_rules #(
    parameter int WIDTH   = 1,
    parameter int ASSUMED = 0   // 1: the sender is outside the design
) (
    input wire clk_i,
    input wire rst_ni,
    input wire valid_i,
    input wire ready_i,
    input wire [WIDTH-1:0] payload_i
);
  logic was_reset_q = 1'b0, stalled_q = 1'b0;
  logic [WIDTH-1:0] payload_q;
  logic quiet, steady;

  always_ff @(posedge clk_i) begin
    was_reset_q <= !rst_ni;
    stalled_q   <= rst_ni && valid_i && !ready_i;
    payload_q   <= payload_i;
  end

  assign quiet  = !(was_reset_q && valid_i);
  assign steady = !(rst_ni && stalled_q) || (valid_i && payload_i == payload_q);

  generate
    if (ASSUMED != 0) begin : g_assume
      always @* assume (quiet && steady);
    end else begin : g_assert
      always @* begin
        quiet_after_reset : assert (quiet);
        steady_while_stalled : assert (steady);
      end
    end
  endgenerate
endmodule

`default_nettype wire
