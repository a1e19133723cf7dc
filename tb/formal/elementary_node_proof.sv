`default_nettype none

// The elementary check node meets its definition, on time, and keeps the result until the next
// start. The inputs are free in every cycle, so it must also sample them at the start alone.
module elementary_node_proof #(
    parameter int M = 2,
    parameter int WIDTH = 3,
    parameter int RULE = nbldpc_pkg::RuleMinMax,
    parameter int NM = 2 ** M
) (
    input wire clk_i,
    input wire rst_ni,
    input wire start_i,
    input wire truncate_i,
    input wire [WIDTH*2**M-1:0] streamed_i,
    input wire [WIDTH*2**M-1:0] held_i
);
  localparam int Q = 2 ** M;
  localparam int FullScale = 2 ** WIDTH - 1;

  logic busy_o;
  logic [WIDTH*Q-1:0] result_o;

  elementary_node #(
      .M(M),
      .WIDTH(WIDTH),
      .RULE(RULE),
      .NM(NM)
  ) u_dut (
      .*
  );

  logic started_q, truncate_q;
  logic [M:0] cycles_left_q;
  logic [WIDTH*Q-1:0] streamed_q, held_q;
  logic [Q-1:0][WIDTH-1:0] streamed, held, result, kept, expected;

  always_ff @(posedge clk_i) begin
    if (cycles_left_q != 0) cycles_left_q <= cycles_left_q - 1'b1;
    if (start_i) begin
      {started_q, truncate_q, streamed_q, held_q} <= {1'b1, truncate_i, streamed_i, held_i};
      cycles_left_q <= (truncate_i ? NM : Q) + 1;
    end
    if (!rst_ni) {started_q, cycles_left_q} <= '0;
  end

  lanes_transpose #(WIDTH, Q) u_streamed (
      streamed_q,
      streamed
  );
  lanes_transpose #(WIDTH, Q) u_held (
      held_q,
      held
  );
  lanes_transpose #(WIDTH, Q) u_result (
      result_o,
      result
  );

  logic [M:0] rank;
  logic [WIDTH:0] pair;

  always @* begin
    // Truncation sends all but the NM cheapest to full scale. The lower symbol wins a tie.
    for (int a = 0; a < Q; a++) begin
      rank = '0;
      for (int b = 0; b < Q; b++) begin
        if (b != a) rank = rank + (b < a ? streamed[b] <= streamed[a] : streamed[b] < streamed[a]);
      end
      kept[a] = NM < Q && truncate_q && rank >= NM ? FullScale : streamed[a];
    end

    for (int c = 0; c < Q; c++) begin
      expected[c] = FullScale;
      for (int a = 0; a < Q; a++) begin
        if (RULE == nbldpc_pkg::RuleMinSum) pair = kept[a] + held[a^c];
        else pair = kept[a] > held[a^c] ? kept[a] : held[a^c];
        if (pair < expected[c]) expected[c] = pair;
      end
    end
  end

  initial assume (!rst_ni);

  always @* begin
    if (rst_ni) begin
      if (busy_o) assume (!start_i);

      on_time : assert (busy_o == (cycles_left_q != 0));
      if (started_q && !busy_o) begin
        meets_definition : assert (result == expected);
        mixed_result :
        cover (truncate_q && result[0] == FullScale && result[1] == FullScale - 1 && start_i);
      end
    end
  end
endmodule

`default_nettype wire
