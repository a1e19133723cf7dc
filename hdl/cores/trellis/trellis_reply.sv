`default_nettype none

// One edge's reply, out of the delta domain, a cycle later. Lane a - 1 of an input is deviation a.
module trellis_reply #(
    parameter int M = 2,
    parameter int WIDTH = 3
) (
    input  wire                             clk_i,
    input  wire  [     WIDTH-1:0][2**M-2:0] best_i,
    input  wire  [     WIDTH-1:0][2**M-2:0] difference_i,  // best xor fallback
    input  wire  [      2**M-2:0]           on_path_i,
    input  wire  [         M-1:0]           shift_i,
    output logic [WIDTH*2**M-1:0]           reply_o
);
  logic [WIDTH-1:0][2**M-1:0] deltas, reply;

  always_comb
    for (int b = 0; b < WIDTH; b++) deltas[b] = {best_i[b] ^ (difference_i[b] & on_path_i), 1'b0};

  xor_permute #(
      .M(M),
      .WIDTH(WIDTH)
  ) u_shift (
      .message_i(deltas),
      .symbol_i (shift_i),
      .message_o(reply)
  );

  always_ff @(posedge clk_i) reply_o <= reply;
endmodule

`default_nettype wire
