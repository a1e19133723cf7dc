`default_nettype none

// Whose turn it is, between a frame_shell and its datapath. The datapath is busy from the last cost
// of a frame, or from the call for an iteration, until it has decided.
module datapath_turn (
    input wire clk_i,
    input wire rst_ni,
    input wire [3:0] length_i,  // of the code in use
    input wire loads_i,  // it takes the costs of a symbol
    input wire iterate_i,
    input wire decided_i,
    output logic loading_o,  // it has a part of a frame
    output logic busy_o
);
  logic [3:0] loaded_q;
  logic completes;

  assign completes = loads_i && loaded_q + 4'd1 == length_i;
  assign loading_o = loaded_q != '0;

  always_ff @(posedge clk_i) begin
    if (loads_i) loaded_q <= completes ? '0 : loaded_q + 1'b1;
    busy_o <= completes || iterate_i || (busy_o && !decided_i);
    if (!rst_ni) {loaded_q, busy_o} <= '0;
  end
endmodule

`default_nettype wire
