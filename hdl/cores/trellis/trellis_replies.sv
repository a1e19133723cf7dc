`default_nettype none

// Expands a record of trellis_cnu into the reply along every edge, a cycle later.
module trellis_replies #(
    parameter int M = 2,
    parameter int BLOCKS = 3,
    parameter int WIDTH = 3
) (
    input wire clk_i,
    input wire [trellis_pkg::record_bits(M, BLOCKS, WIDTH)-1:0] record_i,
    input wire zero_i,  // ignore the record
    output logic [BLOCKS-1:0][WIDTH*2**M-1:0] replies_o  // bit planes
);
  localparam int Lanes = 2 ** M - 1;
  localparam int EdgeBits = $clog2(BLOCKS);

  logic [BLOCKS-1:0][M-1:0] shifts;
  logic [EdgeBits*Lanes-1:0] one_edge, other_edge;
  logic [WIDTH*Lanes-1:0] best, fallback;
  logic [BLOCKS-1:0][Lanes-1:0] on_one, on_other;

  assign {shifts, other_edge, one_edge, fallback, best} = zero_i ? '0 : record_i;

  lanes_one_hot #(
      .LANES(Lanes),
      .COUNT(BLOCKS)
  ) u_one (
      .index_i(one_edge),
      .hot_o  (on_one)
  );
  lanes_one_hot #(
      .LANES(Lanes),
      .COUNT(BLOCKS)
  ) u_other (
      .index_i(other_edge),
      .hot_o  (on_other)
  );

  genvar j;
  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : g_edge
      trellis_reply #(
          .M(M),
          .WIDTH(WIDTH)
      ) u_reply (
          .clk_i,
          .best_i(best),
          .difference_i(best ^ fallback),
          .on_path_i(on_one[j] | on_other[j]),
          .shift_i(shifts[j]),
          .reply_o(replies_o[j])
      );
    end
  endgenerate
endmodule

`default_nettype wire
