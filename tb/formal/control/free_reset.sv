`default_nettype none

// Low in the first cycle, and free from then on. A random trace seldom has it, and so gets far.
module free_reset (
    input  wire  clk_i,
    output logic rst_no
);
  (* anyseq *) logic [8:0] dice;
  logic powered_q = 1'b0;

  assign rst_no = powered_q && dice != '0;

  always_ff @(posedge clk_i) powered_q <= 1'b1;
endmodule

`default_nettype wire
