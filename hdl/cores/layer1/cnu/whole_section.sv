`default_nettype none

// A section of layer1_cnu for whole messages: a running product, and two elementary nodes that set
// it against operands as these arrive, an entry a cycle. One extends the product; the other merges
// it into a reply.
//
// Entries come in the order 0, alpha, alpha^2 and so on, and in cycle t run x of a result stands for
// the symbol alpha^t x. Every register then moves by fixed wiring, and shows its entries in that
// same order at a fixed run.
module whole_section #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 5,
    parameter int RULE = nbldpc_pkg::RuleMinMax,
    parameter int PLACES = 2
) (
    input wire clk_i,
    input wire [layer1_cnu_pkg::StepBits-1:0] step_i,
    input wire first_i,
    input wire last_i,
    input wire [WIDTH*LANES-1:0] chained_i,
    // verilator lint_off UNUSEDSIGNAL
    input wire [WIDTH*LANES-1:0] merged_i,  // a group of one place has no merge
    // verilator lint_on UNUSEDSIGNAL
    output logic [WIDTH*LANES-1:0] product_o,  // as it stood at the start of this step
    output logic [WIDTH*LANES-1:0] reply_o  // of the step before
);
  localparam int Q = 2 ** M;
  localparam int Plane = Q * LANES;
  localparam int Nodes = PLACES > 1 ? 2 : 1;
  // The message that changes nothing: symbol 0 is free and all others cost full scale.
  localparam logic [WIDTH*Plane-1:0] Neutral = {WIDTH{~Plane'({LANES{1'b1}})}};

  logic [WIDTH*Plane-1:0] product_q, after_first, after_later;
  logic idle;

  assign idle = step_i == layer1_cnu_pkg::Idle;

  genvar node, b;
  generate
    for (node = 0; node < Nodes; node++) begin : g_node
      // The one reply of a short group stays in its node, which keeps turning under full scale.
      localparam logic Keeps = node == 1 && PLACES == layer1_cnu_pkg::ShortGroup;

      logic [WIDTH*Plane-1:0] result_q, joined, lowest, turned;
      logic [WIDTH*LANES-1:0] cost;
      logic answering, clearing;

      assign answering = Keeps && step_i == layer1_cnu_pkg::Answer;
      assign clearing = idle || (last_i && !(Keeps && step_i == layer1_cnu_pkg::Backward));
      assign cost = answering ? '1 : node == 0 ? chained_i : merged_i;

      entry_join #(
          .M(M),
          .LANES(LANES),
          .WIDTH(WIDTH),
          .RULE(RULE)
      ) u_join (
          .cost_i  (cost),
          .held_i  (product_q),
          .joined_o(joined)
      );
      lanes_min #(
          .LANES(Plane),
          .WIDTH(WIDTH)
      ) u_lowest (
          .a_i  (joined),
          .b_i  (result_q),
          .min_o(lowest)
      );
      message_turn #(
          .M(M),
          .LANES(LANES),
          .WIDTH(WIDTH)
      ) u_turn (
          .message_i(lowest),
          .message_o(turned)
      );

      always_ff @(posedge clk_i) result_q <= clearing ? '1 : turned;
    end
  endgenerate

  // Run x holds the product's entry alpha^t x + a. The next a less this one, over alpha^t, is alpha
  // after the first entry and alpha + 1 from then on.
  message_turn #(
      .M(M),
      .LANES(LANES),
      .WIDTH(WIDTH),
      .ADDEND(2)
  ) u_after_first (
      .message_i(product_q),
      .message_o(after_first)
  );
  message_turn #(
      .M(M),
      .LANES(LANES),
      .WIDTH(WIDTH),
      .ADDEND(3)
  ) u_after_later (
      .message_i(product_q),
      .message_o(after_later)
  );

  always_ff @(posedge clk_i) begin
    if (idle) product_q <= Neutral;
    else if (last_i) product_q <= g_node[0].lowest;
    else if (first_i) product_q <= after_first;
    else product_q <= after_later;
  end

  // A reply that has made one turn too many shows its entries at the run of alpha^-1.
  localparam int Shown = layer1_cnu_pkg::order_polynomial(M) / 2;

  // verilator lint_off UNUSEDSIGNAL
  logic [WIDTH*Plane-1:0] reply;  // all its entries pass by two of its runs
  // verilator lint_on UNUSEDSIGNAL

  generate
    if (PLACES > layer1_cnu_pkg::ShortGroup) begin : g_draining
      logic [WIDTH*Plane-1:0] turned;

      message_turn #(
          .M(M),
          .LANES(LANES),
          .WIDTH(WIDTH)
      ) u_turn (
          .message_i(reply),
          .message_o(turned)
      );

      always_ff @(posedge clk_i) reply <= last_i ? g_node[1].turned : turned;
    end else begin : g_kept
      assign reply = g_node[Nodes-1].result_q;
    end

    for (b = 0; b < WIDTH; b++) begin : g_plane
      assign product_o[b*LANES+:LANES] = product_q[b*Plane+:LANES];
      assign reply_o[b*LANES+:LANES] =
          first_i ? reply[b*Plane+:LANES] : reply[b*Plane+Shown*LANES+:LANES];
    end
  endgenerate
endmodule

`default_nettype wire
