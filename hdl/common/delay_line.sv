`default_nettype none

// A shift register: data_o is data_i of CYCLES cycles ago.
module delay_line #(
    parameter int WIDTH  = 1,
    parameter int CYCLES = 1   // at least 1
) (
    input  wire              clk_i,
    input  wire  [WIDTH-1:0] data_i,
    output logic [WIDTH-1:0] data_o
);
  logic [CYCLES*WIDTH-1:0] line_q, line_d;

  assign {data_o, line_d} = {line_q, data_i};

  always_ff @(posedge clk_i) line_q <= line_d;
endmodule

`default_nettype wire
