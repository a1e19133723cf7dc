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
    // verilator lint_off UNUSEDSIGNAL
    input wire late_i,  // with last: it is put out a cycle later, when all its entries have joined
    // verilator lint_on UNUSEDSIGNAL
    input wire advance_i,  // put out its next entries
    input wire [M*LANES-1:0] symbol_i,
    // Of symbol_i + 0, symbol_i + 1 and so on. All but the first are at full scale between steps,
    // in the last cycle of a step that is not late, and unless symbol_i is a multiple of ENTRIES.
    input wire [ENTRIES*WIDTH*LANES-1:0] costs_i,
    output logic [WIDTH*LANES-1:0] product_o,  // the product's entry symbol_i
    output logic [ENTRIES*WIDTH*LANES-1:0] result_o  // from symbol 0 up
);
  localparam int Plane = 2 ** M * LANES;
  localparam int Bits = WIDTH * Plane;
  // The message that changes nothing: symbol 0 is free and all others cost full scale.
  localparam logic [Bits-1:0] Neutral = {WIDTH{~Plane'({LANES{1'b1}})}};
  localparam int Low = $clog2(ENTRIES);
  localparam int Entry = WIDTH * LANES;

  logic [Bits-1:0] product_q, to_word, aligned, joined, result_q, so_far, lowest, leaving_q;
  logic lingering, lingering_q;

  message_shift #(
      .M(M),
      .LANES(LANES),
      .WIDTH(WIDTH),
      .LOW(Low),
      .BITS(M - Low)
  ) u_to_word (
      .message_i(product_q),
      .symbol_i (symbol_i[M*LANES-1:Low*LANES]),
      .message_o(to_word)
  );

  genvar b, e;
  generate
    if (ENTRIES == 1) begin : g_one_entry
      assign aligned = to_word;
      assign so_far = result_q;
      assign lingering = 1'b0;
    end else begin : g_more_entries
      logic [Bits-1:0] others_q;

      message_shift #(
          .M(M),
          .LANES(LANES),
          .WIDTH(WIDTH),
          .BITS(Low)
      ) u_in_word (
          .message_i(to_word),
          .symbol_i (symbol_i[Low*LANES-1:0]),
          .message_o(aligned)
      );

      for (e = 1; e < ENTRIES; e++) begin : g_other
        logic [Bits-1:0] word, held, pairs, best;

        always @* begin
          word = to_word;  // or Verilator computes it again for every run
          for (int run = 0; run < WIDTH * 2 ** M; run++) begin
            held[run*LANES+:LANES] = word[(run^e)*LANES+:LANES];
          end
        end

        entry_join #(
            .M(M),
            .LANES(LANES),
            .WIDTH(WIDTH),
            .RULE(RULE)
        ) u_join (
            .cost_i  (costs_i[e*Entry+:Entry]),
            .held_i  (held),
            .joined_o(pairs)
        );

        if (e == 1) begin : g_first
          assign best = pairs;
        end else begin : g_next
          lanes_min #(
              .LANES(Plane),
              .WIDTH(WIDTH)
          ) u_best (
              .a_i  (g_other[e-1].best),
              .b_i  (pairs),
              .min_o(best)
          );
        end
      end

      assign lingering = last_i && late_i;

      // The other entries join a cycle late, which keeps them off the longest path.
      always_ff @(posedge clk_i) others_q <= g_other[ENTRIES-1].best;

      lanes_min #(
          .LANES(Plane),
          .WIDTH(WIDTH)
      ) u_so_far (
          .a_i  (others_q),
          .b_i  (result_q),
          .min_o(so_far)
      );
    end

    for (b = 0; b < WIDTH; b++) begin : g_plane
      assign product_o[b*LANES+:LANES] = aligned[b*Plane+:LANES];
      for (e = 0; e < ENTRIES; e++) begin : g_entry
        assign result_o[(e*WIDTH+b)*LANES+:LANES] = leaving_q[b*Plane+e*LANES+:LANES];
      end
    end
  endgenerate

  entry_join #(
      .M(M),
      .LANES(LANES),
      .WIDTH(WIDTH),
      .RULE(RULE)
  ) u_join (
      .cost_i  (costs_i[Entry-1:0]),
      .held_i  (aligned),
      .joined_o(joined)
  );
  lanes_min #(
      .LANES(Plane),
      .WIDTH(WIDTH)
  ) u_lowest (
      .a_i  (joined),
      .b_i  (ENTRIES > 1 && lingering_q ? '1 : so_far),
      .min_o(lowest)
  );

  always_ff @(posedge clk_i) begin
    lingering_q <= lingering;
    result_q <= (last_i && !lingering) || step_i == layer1_cnu_pkg::Idle ? '1 : lowest;

    if (step_i == layer1_cnu_pkg::Idle) product_q <= Neutral;
    else if (last_i && step_i != layer1_cnu_pkg::Merge) product_q <= lowest;

    if (ENTRIES > 1 && lingering_q) leaving_q <= so_far;
    else if (last_i && take_i) leaving_q <= lowest;
    else if (advance_i) leaving_q <= leaving_q >> ENTRIES * LANES;
  end
endmodule

`default_nettype wire
