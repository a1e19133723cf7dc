`default_nettype none

// A section of layer1_cnu for truncated messages: a running product, and one elementary node that
// sets it against a list of (cost, symbol) pairs, a pair a cycle. Where the operand is no list, the
// node takes ENTRIES neighbouring symbols a cycle, which can share one shifter.
module truncated_section #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 5,
    parameter int RULE = nbldpc_pkg::RuleMinMax,
    parameter int ENTRIES = 1  // 1, 2 or 4
) (
    input wire clk_i,
    input wire [layer1_cnu_pkg::StepBits-1:0] step_i,
    input wire last_i,
    input wire take_i,  // with last: the result is to be put out
    input wire advance_i,  // put out its next entries
    input wire [M*LANES-1:0] symbol_i,
    input wire [ENTRIES*WIDTH*LANES-1:0] costs_i,  // of symbol_i + 0, symbol_i + 1 and so on
    output logic [WIDTH*LANES-1:0] product_o,  // the product's entry symbol_i
    output logic [ENTRIES*WIDTH*LANES-1:0] result_o  // from symbol 0 up
);
  localparam int Plane = 2 ** M * LANES;
  localparam int Bits = WIDTH * Plane;
  // The message that changes nothing: symbol 0 is free and all others cost full scale.
  localparam logic [Bits-1:0] Neutral = {WIDTH{~Plane'({LANES{1'b1}})}};

  logic [Bits-1:0] product_q, aligned, result_q, lowest, leaving_q;

  message_shift #(
      .M(M),
      .LANES(LANES),
      .WIDTH(WIDTH)
  ) u_align (
      .message_i(product_q),
      .symbol_i,
      .message_o(aligned)
  );

  // A tree: node n is the lesser of nodes 2n and 2n + 1, and the leaves are the entries' pairs.
  genvar n, b, e;
  generate
    for (n = 1; n < 2 * ENTRIES; n++) begin : g_tree
      logic [Bits-1:0] pairs;

      if (n < ENTRIES) begin : g_lesser
        lanes_min #(
            .LANES(Plane),
            .WIDTH(WIDTH)
        ) u_min (
            .a_i  (g_tree[2*n].pairs),
            .b_i  (g_tree[2*n+1].pairs),
            .min_o(pairs)
        );
      end else begin : g_leaf
        logic [Bits-1:0] held;

        always @* begin
          for (int run = 0; run < WIDTH * 2 ** M; run++) begin
            held[run*LANES+:LANES] = aligned[(run^(n-ENTRIES))*LANES+:LANES];
          end
        end

        entry_join #(
            .M(M),
            .LANES(LANES),
            .WIDTH(WIDTH),
            .RULE(RULE)
        ) u_join (
            .cost_i  (costs_i[(n-ENTRIES)*WIDTH*LANES+:WIDTH*LANES]),
            .held_i  (held),
            .joined_o(pairs)
        );
      end
    end

    for (b = 0; b < WIDTH; b++) begin : g_plane
      assign product_o[b*LANES+:LANES] = aligned[b*Plane+:LANES];
      for (e = 0; e < ENTRIES; e++) begin : g_entry
        assign result_o[(e*WIDTH+b)*LANES+:LANES] = leaving_q[b*Plane+e*LANES+:LANES];
      end
    end
  endgenerate

  lanes_min #(
      .LANES(Plane),
      .WIDTH(WIDTH)
  ) u_lowest (
      .a_i  (g_tree[1].pairs),
      .b_i  (result_q),
      .min_o(lowest)
  );

  always_ff @(posedge clk_i) begin
    result_q <= last_i || step_i == layer1_cnu_pkg::Idle ? '1 : lowest;

    if (step_i == layer1_cnu_pkg::Idle) product_q <= Neutral;
    else if (last_i && step_i != layer1_cnu_pkg::Merge) product_q <= lowest;

    if (last_i && take_i) leaving_q <= lowest;
    else if (advance_i) leaving_q <= leaving_q >> ENTRIES * LANES;
  end
endmodule

`default_nettype wire
