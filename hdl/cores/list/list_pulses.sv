`default_nettype none

// Bit n of delayed_o is pulse_i of n cycles ago. A reset drops the pulses that are on their way.
module list_pulses #(
    parameter int CYCLES = 1
) (
    input wire clk_i,
    input wire rst_ni,
    input wire pulse_i,
    output logic [CYCLES:1] delayed_o
);
  always_ff @(posedge clk_i) delayed_o <= rst_ni ? CYCLES'({delayed_o, pulse_i}) : '0;
endmodule

`default_nettype wire
