`default_nettype none

// Between two steps of progress, `waiting_i` is high in at most PATIENCE cycles.
module watchdog #(
    parameter int PATIENCE = 8
) (
    input wire clk_i,
    input wire rst_ni,
    input wire waiting_i,
    input wire progress_i
);
  // Bit n says "more than n cycles". The solver generalises from that, and not from a number.
  logic [PATIENCE:0] waited_q = '0;

  always_ff @(posedge clk_i) begin
    if (waiting_i) waited_q <= {waited_q[PATIENCE-1:0], 1'b1};
    if (!rst_ni || progress_i) waited_q <= '0;
  end

  always @* no_deadlock : assert (!waited_q[PATIENCE]);
endmodule

`default_nettype wire
