`default_nettype none

// Expands a column of coarse_cnu into the levels of the reply along every edge.
module coarse_replies #(
    parameter int M = 2,
    parameter int BLOCKS = 3
) (
    input wire [coarse_pkg::column_bits(M, BLOCKS)-1:0] column_i,
    output logic [BLOCKS-1:0][2*2**M-1:0] replies_o  // bit planes
);
  localparam int Q = 2 ** M;

  logic [$clog2(BLOCKS)*Q-1:0] one_edge, other_edge;
  logic [2*Q-1:0] best, fallback, on_path;
  logic [BLOCKS-1:0][Q-1:0] on_one, on_other;

  assign {other_edge, one_edge, fallback, best} = column_i;

  lanes_one_hot #(
      .LANES(Q),
      .COUNT(BLOCKS)
  ) u_one (
      .index_i(one_edge),
      .hot_o  (on_one)
  );
  lanes_one_hot #(
      .LANES(Q),
      .COUNT(BLOCKS)
  ) u_other (
      .index_i(other_edge),
      .hot_o  (on_other)
  );

  always @* begin
    for (int j = 0; j < BLOCKS; j++) begin
      on_path = {2{on_one[j] | on_other[j]}};
      replies_o[j] = (fallback & on_path) | (best & ~on_path);
    end
  end
endmodule

`default_nettype wire
