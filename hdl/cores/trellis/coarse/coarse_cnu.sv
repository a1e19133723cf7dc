`default_nettype none

// The check node of the coarse rule: a whole row each cycle, to its column three cycles later.
//
// The column has a lane for each deviation of an edge from its own leader. From its top bit down:
//   other, one  the edges of the best path that makes up for the deviation, on bit planes
//   fallback    the level that those edges hear, on bit planes
//   best        the level that every other edge hears, on bit planes
module coarse_cnu #(
    parameter int M = 2,
    parameter int BLOCKS = 3
) (
    input wire clk_i,
    input wire [BLOCKS-1:0][M-1:0] likeliest_i,  // 0 for an absent edge
    // Lane a - 1 is the deviation a; all are at full scale for an absent edge.
    input wire [BLOCKS*2*(2**M-1)-1:0] levels_i,
    output logic [coarse_pkg::column_bits(M, BLOCKS)-1:0] column_o
);
  localparam int Q = 2 ** M;
  localparam int Lanes = Q - 1;
  localparam int EdgeBits = $clog2(BLOCKS);
  localparam int Planes = 2 * (2 + EdgeBits);

  logic [M-1:0] sum, syndrome;
  logic [2*Lanes-1:0] first, second, best, fallback;
  logic [EdgeBits*Lanes-1:0] edges, one_edge, other_edge;
  logic [Planes*Lanes-1:0] paths;
  logic [Planes*Q-1:0] padded, column;

  xor_tree #(
      .COUNT(BLOCKS),
      .WIDTH(M)
  ) u_sum (
      .terms_i(likeliest_i),
      .sum_o  (sum)
  );
  delay_line #(
      .WIDTH (M),
      .CYCLES(2)
  ) u_syndrome (
      .clk_i,
      .data_i(sum),
      .data_o(syndrome)
  );

  two_minima #(
      .COUNT(BLOCKS),
      .LANES(Lanes),
      .WIDTH(2)
  ) u_minima (
      .clk_i,
      .numbers_i(levels_i),
      .first_o  (first),
      .second_o (second),
      .index_o  (edges)
  );
  trellis_extra_column #(
      .M(M),
      .WIDTH(2),
      .EDGE_BITS(EdgeBits)
  ) u_extra_column (
      .clk_i,
      .first_i(first),
      .second_i(second),
      .edges_i(edges),
      .best_o(best),
      .fallback_o(fallback),
      .one_edge_o(one_edge),
      .other_edge_o(other_edge)
  );

  // The other edges must make up for an edge's deviation and for the leaders' syndrome.
  assign paths = {other_edge, one_edge, fallback, best};

  always @* for (int b = 0; b < Planes; b++) padded[b*Q+:Q] = {paths[b*Lanes+:Lanes], 1'b0};

  xor_permute #(
      .M(M),
      .WIDTH(Planes)
  ) u_shift (
      .message_i(padded),
      .symbol_i (syndrome),
      .message_o(column)
  );

  always_ff @(posedge clk_i) column_o <= column;
endmodule

`default_nettype wire
