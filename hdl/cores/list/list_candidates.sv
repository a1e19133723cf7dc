`default_nettype none

// The candidates of a variable node, one a cycle: the symbols of a reply, and then as many of the
// channel's likely symbols as there are cycles left. A column with more replies takes a pass for
// each.
//
// A symbol is given by its flips: the bits in which it differs from the hard decision. Its cost is
// that of its flips, less what it has gained so far from being in replies, plus a constant. So the
// last time that a symbol comes, it has its true cost, and earlier times no less.
module list_candidates #(
    parameter int M = 6,
    parameter int WIDTH = 6,  // of a cost in a reply
    parameter int SIZE_BITS = 5,
    parameter int ENTRIES = 24,  // the longest reply
    parameter int CANDIDATES = 32,
    parameter int REPLIES = 1,  // the most that a message adds up
    parameter int GAIN_BITS = 6,
    parameter int COST_BITS = 8
) (
    input wire clk_i,
    // Bit n is high n cycles after the start of a pass. The inputs count from there.
    input wire [4:2] started_i,
    // verilator lint_off UNUSEDSIGNAL
    input wire first_pass_i,  // with started_i[4]; of no use if there is only one
    // verilator lint_on UNUSEDSIGNAL
    // These hold from started_i[2] to started_i[4].
    input wire [list_pkg::channel_bits(M, SIZE_BITS)-1:0] channel_i,
    input wire has_reply_i,
    input wire [$clog2(ENTRIES)-1:0] last_place_i,
    input wire [WIDTH-1:0] rest_i,  // the cost of a symbol that the reply lacks
    input wire [WIDTH+M-1:0] entry_i,  // entry 0 with started_i[2]
    output logic [M-1:0] hard_o,  // from a cycle after started_i[3]
    output logic [COST_BITS+M-1:0] key_o  // {cost, flips}, five cycles after the entry
);
  localparam int RankBits = $clog2(M);
  localparam int HalfBits = SIZE_BITS + $clog2((M + 1) / 2);
  localparam logic [511:0] Patterns = list_pkg::patterns(M);

  logic [WIDTH+M-1:0] entry_q;
  logic [WIDTH-1:0] rest_q, early_gain_q, gain_q;
  logic [$clog2(ENTRIES)-1:0] left_q;
  logic [$clog2(CANDIDATES)-1:0] pattern_number_q;
  logic [M*RankBits-1:0] ranks_q;
  logic [M*SIZE_BITS-1:0] sizes_q;
  logic [M-1:0] symbol_q, pattern_q, pattern_flips, flips_q, summed_flips_q;
  logic [HalfBits-1:0] low, high, low_q, high_q;
  logic [GAIN_BITS-1:0] total_gain, total_gain_q;
  logic listing_q, listed_q;

  always @* begin
    {low, high} = '0;
    for (int b = 0; b < M; b++) begin
      pattern_flips[b] = pattern_q[ranks_q[b*RankBits+:RankBits]];
      if (b < M / 2) low += HalfBits'(sizes_q[b*SIZE_BITS+:SIZE_BITS] & {SIZE_BITS{flips_q[b]}});
      else high += HalfBits'(sizes_q[b*SIZE_BITS+:SIZE_BITS] & {SIZE_BITS{flips_q[b]}});
    end
  end

  always_ff @(posedge clk_i) begin
    entry_q <= entry_i;
    left_q  <= $clog2(ENTRIES)'({list_pkg::minus_one(8'(left_q))});
    if (left_q == '0) listing_q <= 1'b0;
    if (!listing_q)
      pattern_number_q <= $clog2(CANDIDATES)'({list_pkg::plus_one(8'(pattern_number_q))});
    if (started_i[2]) begin
      {listing_q, left_q, rest_q} <= {has_reply_i, last_place_i, rest_i};
      pattern_number_q <= '0;
    end

    {listed_q, symbol_q} <= {listing_q, entry_q[M-1:0]};
    early_gain_q <= listing_q ? rest_q - entry_q[M+:WIDTH] : '0;
    pattern_q <= Patterns[8*pattern_number_q+:M];
    if (started_i[3]) {ranks_q, hard_o} <= {channel_i[M+M*SIZE_BITS+:M*RankBits], channel_i[M-1:0]};

    flips_q <= listed_q ? symbol_q ^ hard_o : pattern_flips;
    gain_q  <= early_gain_q;
    if (started_i[4]) sizes_q <= channel_i[M+:M*SIZE_BITS];

    {low_q, high_q, total_gain_q, summed_flips_q} <= {low, high, total_gain, flips_q};

    key_o <= {COST_BITS'(low_q) + COST_BITS'(high_q) + COST_BITS'({~total_gain_q}), summed_flips_q};
  end

  generate
    if (REPLIES > 1) begin : g_several
      logic [GAIN_BITS-1:0] stored;
      logic seen;

      assign total_gain = (seen ? stored : '0) + GAIN_BITS'(gain_q);

      list_seen #(
          .M(M)
      ) u_seen (
          .clk_i,
          .clear_i (started_i[4] && first_pass_i),
          .symbol_i(flips_q),
          .seen_o  (seen)
      );

      list_ram #(
          .WIDTH(GAIN_BITS),
          .ADDRESS_BITS(M)
      ) u_gains (
          .clk_i,
          .write_i(1'b1),
          .write_address_i(flips_q),
          .write_data_i(total_gain),
          .read_address_i(flips_q),
          .read_data_o(stored)
      );
    end else begin : g_one
      assign total_gain = gain_q;
    end
  endgenerate
endmodule

`default_nettype wire
