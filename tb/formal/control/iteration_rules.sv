`default_nettype none

// A frame has finitely many iterations: each adds one to a count that stays within its limit.
module iteration_rules (
    input wire clk_i,
    input wire rst_ni,
    input wire step_i,  // the core goes on to another iteration
    input wire restart_i,  // it turns to another frame
    input wire [7:0] count_i,
    input wire [7:0] limit_i
);
  logic counting_q = 1'b0;
  logic [7:0] count_q, limit_q;

  always_ff @(posedge clk_i) begin
    counting_q <= rst_ni && !restart_i && (counting_q || step_i);
    {count_q, limit_q} <= {count_i + step_i, limit_i};
  end

  always @* begin
    if (rst_ni && step_i) within_limit : assert (count_i < limit_i);
    if (rst_ni && counting_q) counted : assert (count_i == count_q && limit_i == limit_q);
  end
endmodule

`default_nettype wire
