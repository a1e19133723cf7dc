`default_nettype none

// For each deviation a, the cheapest way to reach it on one edge or two, a cycle later.
//
// Lane a - 1 stands for a. Path p of a splits it into the p-th lowest b with b < a + b, and a + b;
// so path 0 is the single deviation, and the order of the paths is the order of their ties.
module trellis_extra_column #(
    parameter int M = 2,
    parameter int WIDTH = 4,
    parameter int EDGE_BITS = 2
) (
    input  wire                           clk_i,
    // On bit planes: the two cheapest costs of each deviation, and the edge of the cheapest.
    input  wire  [    WIDTH*(2**M-1)-1:0] first_i,
    input  wire  [    WIDTH*(2**M-1)-1:0] second_i,
    input  wire  [EDGE_BITS*(2**M-1)-1:0] edges_i,
    output logic [    WIDTH*(2**M-1)-1:0] best_o,
    output logic [    WIDTH*(2**M-1)-1:0] fallback_o,   // for the edges of the best path
    output logic [EDGE_BITS*(2**M-1)-1:0] one_edge_o,
    output logic [EDGE_BITS*(2**M-1)-1:0] other_edge_o  // the same edge for a single deviation
);
  localparam int Lanes = 2 ** M - 1;
  localparam int Paths = 2 ** (M - 1);
  localparam int Bits = WIDTH * Lanes;
  localparam int EdgePlanes = EDGE_BITS * Lanes;
  localparam int EntryBits = EDGE_BITS + WIDTH;

  logic [EntryBits*Lanes-1:0] entries;
  logic [EdgePlanes-1:0] edges_q, edge_numbers;
  logic [Paths*Bits-1:0] costs;
  logic [Bits-1:0] runner_up, second_q;
  logic [(M-1)*Lanes-1:0] best_path;
  logic [Paths-1:0][Lanes-1:0] chosen;
  logic [Paths-1:0][2*EdgePlanes-1:0] path_edges;

  lanes_transpose #(
      .ROWS(EntryBits),
      .COLUMNS(Lanes)
  ) u_entries (
      .matrix_i({edges_i, first_i}),
      .matrix_o(entries)
  );
  lanes_transpose #(
      .ROWS(EDGE_BITS),
      .COLUMNS(Lanes)
  ) u_edges (
      .matrix_i(edges_q),
      .matrix_o(edge_numbers)
  );

  always_ff @(posedge clk_i) {second_q, edges_q} <= {second_i, edges_i};

  assign costs[Bits-1:0] = first_i;
  assign path_edges[0]   = {2{edges_q}};

  genvar path;
  generate
    for (path = 1; path < Paths; path = path + 1) begin : g_pair
      logic [Bits-1:0] lower_cost, upper_cost, cost;
      logic [EdgePlanes-1:0] lower_edge, upper_edge, lower_edge_q, upper_edge_q;
      logic [Lanes-1:0] rising, apart;

      trellis_path_ends #(
          .M(M),
          .WIDTH(EntryBits),
          .PATH(path)
      ) u_ends (
          .entries_i(entries),
          .lower_o  ({lower_edge, lower_cost}),
          .upper_o  ({upper_edge, upper_cost})
      );
      lanes_less_tree #(
          .LANES(Lanes),
          .WIDTH(WIDTH)
      ) u_less (
          .a_i(lower_cost),
          .b_i(upper_cost),
          .less_o(rising)
      );

      always_comb begin
        apart = '0;
        for (int b = 0; b < EDGE_BITS; b++)
        apart = apart | Lanes'((lower_edge ^ upper_edge) >> b * Lanes);
      end

      assign cost = (upper_cost & {WIDTH{rising}}) | (lower_cost & {WIDTH{~rising}});

      // At full scale, a pair on one edge can neither beat the single deviation nor undercut it.
      assign costs[path*Bits+:Bits] = cost | {WIDTH{~apart}};

      // The same wiring a cycle later spares a register for every path's edges.
      trellis_path_ends #(
          .M(M),
          .WIDTH(EDGE_BITS),
          .PATH(path)
      ) u_ends_q (
          .entries_i(edge_numbers),
          .lower_o  (lower_edge_q),
          .upper_o  (upper_edge_q)
      );

      assign path_edges[path] = {upper_edge_q, lower_edge_q};
    end
  endgenerate

  two_minima #(
      .COUNT(Paths),
      .LANES(Lanes),
      .WIDTH(WIDTH)
  ) u_best (
      .clk_i,
      .numbers_i(costs),
      .first_o  (best_o),
      .second_o (runner_up),
      .index_o  (best_path)
  );
  lanes_one_hot #(
      .LANES(Lanes),
      .COUNT(Paths)
  ) u_chosen (
      .index_i(best_path),
      .hot_o  (chosen)
  );

  logic [2*EdgePlanes-1:0] best_edges;

  always_comb begin
    best_edges = '0;
    for (int p = 0; p < Paths; p++)
    best_edges = best_edges | (path_edges[p] & {(2 * EDGE_BITS) {chosen[p]}});
  end

  assign {one_edge_o, other_edge_o} = best_edges;
  assign fallback_o = (second_q & {WIDTH{chosen[0]}}) | (runner_up & {WIDTH{~chosen[0]}});
endmodule

`default_nettype wire
