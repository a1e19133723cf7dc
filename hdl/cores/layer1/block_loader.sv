`default_nettype none

// Gathers the costs of one block of q - 1 symbols, then writes them to the VNUs an entry a cycle.
//
// A coefficient depends only on its lane, so each message is permuted by it here, once, and the
// iterations need no de-/permutation.
module block_loader #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int WIDTH = 7,
    parameter int LANE_EXPONENT = 1,  // lane l has the coefficient alpha^(LANE_EXPONENT * l)
    parameter int BLOCKS = 3
) (
    input  wire                                       clk_i,
    input  wire                                       rst_ni,
    input  wire  [nbldpc_pkg::index_bits(BLOCKS)-1:0] last_block_i,
    input  wire                                       costs_valid_i,
    output logic                                      costs_ready_o,
    input  wire  [                    WIDTH*2**M-1:0] costs_i,
    output logic [nbldpc_pkg::index_bits(BLOCKS)-1:0] block_o,
    output logic                                      write_o,
    output logic [                             M-1:0] entry_o,
    output logic [                WIDTH*(2**M-1)-1:0] lanes_o,
    output logic                                      done_o
);
  localparam int Lanes = 2 ** M - 1;

  logic [M-1:0] count_q, exponent_q;
  logic [M:0] next_exponent;
  logic [WIDTH*2**M-1:0] permuted, unused_message;
  logic [Lanes*WIDTH-1:0] entries;
  logic taking, block_ends;

  assign costs_ready_o = !write_o;
  assign taking = costs_valid_i && costs_ready_o;
  assign entry_o = count_q;
  assign block_ends = write_o && count_q == '1;
  assign done_o = block_ends && block_o == last_block_i;
  assign next_exponent = exponent_q + (M + 1)'(LANE_EXPONENT);

  always_ff @(posedge clk_i) begin
    if (taking || write_o) count_q <= count_q + 1'b1;
    // Modulo q - 1, a carry out is worth one.
    if (taking) exponent_q <= next_exponent[M-1:0] + M'(next_exponent[M]);
    if (taking && 32'(count_q) == Lanes - 1) {write_o, count_q} <= {1'b1, M'(0)};
    if (block_ends) {write_o, block_o} <= {1'b0, done_o ? '0 : block_o + 1'b1};

    if (!rst_ni) {write_o, block_o, count_q, exponent_q} <= '0;
  end

  gf_permute #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(WIDTH)
  ) u_permute (
      .message_i (costs_i),
      .exponent_i(~exponent_q),
      .message_o (permuted)
  );

  corner_turn #(
      .MESSAGES(Lanes),
      .Q(2 ** M),
      .WIDTH(WIDTH)
  ) u_buffer (
      .clk_i,
      .shift_entries_i(write_o),
      .entries_i({(Lanes * WIDTH) {1'b0}}),
      .entries_o(entries),
      .shift_messages_i(taking),
      .message_i(permuted),
      .message_o(unused_message)
  );

  lanes_transpose #(
      .ROWS(Lanes),
      .COLUMNS(WIDTH)
  ) u_planes (
      .matrix_i(entries),
      .matrix_o(lanes_o)
  );
endmodule

`default_nettype wire
