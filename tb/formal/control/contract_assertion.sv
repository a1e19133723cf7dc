`default_nettype none

// Takes the place of the RTL's module of this name, so that each contract becomes a claim.
module contract_assertion (
    input wire clk_i,
    input wire rst_ni,
    input wire broken_i
);
  logic was_reset_q = 1'b0;

  always_ff @(posedge clk_i) if (!rst_ni) was_reset_q <= 1'b1;
  always @* if (rst_ni && was_reset_q) holds : assert (!broken_i);
endmodule

`default_nettype wire
