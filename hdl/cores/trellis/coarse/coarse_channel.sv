`default_nettype none

// The cost of each deviation from the received symbol: the sum of |LLR| over the bits it flips,
// up to COST_LIMIT, a cycle later.
//
// Lanes that flip the same few bits have the same partial sums, which synthesis builds once.
module coarse_channel #(
    parameter int M = 2,
    parameter int SIZE_BITS = 4,
    parameter int POSTERIOR_BITS = 4,
    parameter int COST_LIMIT = 9  // fits POSTERIOR_BITS, as do the sizes
) (
    input wire clk_i,
    input wire [M-1:0][SIZE_BITS-1:0] sizes_i,
    output logic [POSTERIOR_BITS*2**M-1:0] costs_o  // bit planes
);
  localparam int Q = 2 ** M;
  localparam int P = POSTERIOR_BITS;

  // A balanced tree: node n adds nodes 2n and 2n + 1, and the leaves are nodes M and up.
  genvar node;
  generate
    for (node = 2 * M - 1; node > 0; node = node - 1) begin : g_node
      logic [P*Q-1:0] sums, result;

      // The root's two operands have few distinct lanes, so a register costs least there.
      if (node / 2 == 1) begin : g_register
        always_ff @(posedge clk_i) result <= sums;
      end else begin : g_wire
        assign result = sums;
      end

      if (node >= M) begin : g_bit
        localparam int Run = 2 ** (node - M);
        localparam logic [Q-1:0] Flips = {(Q / Run / 2) {{Run{1'b1}}, {Run{1'b0}}}};

        logic [P-1:0] size;

        assign size = P'(sizes_i[node-M]);

        always @* for (int b = 0; b < P; b++) sums[b*Q+:Q] = size[b] ? Flips : '0;
      end else begin : g_sum
        lanes_add #(
            .LANES(Q),
            .WIDTH(P)
        ) u_add (
            .a_i  (g_node[2*node].result),
            .b_i  (g_node[2*node+1].result),
            .sum_o(sums)
        );
      end
    end
  endgenerate

  logic [P*Q-1:0] limits;

  lanes_fill #(
      .LANES(Q),
      .WIDTH(P)
  ) u_limits (
      .value_i(P'(COST_LIMIT)),
      .lanes_o(limits)
  );
  lanes_min #(
      .LANES(Q),
      .WIDTH(P)
  ) u_limit (
      .a_i  (g_node[1].result),
      .b_i  (limits),
      .min_o(costs_o)
  );
endmodule

`default_nettype wire
