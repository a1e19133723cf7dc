`default_nettype none

// From the LLRs of a symbol's bits to what a column keeps: each bit's hard decision, the size of its
// LLR, and its rank by that size from the least sure. On a tie the lower bit has the lower rank.
module list_ranker #(
    parameter int M = 6,
    parameter int SIZE_BITS = 5
) (
    input wire clk_i,
    input wire [8*M-1:0] bytes_i,  // byte 0 is the LLR of the most significant bit
    output logic [list_pkg::channel_bits(M, SIZE_BITS)-1:0] channel_o  // three cycles later
);
  localparam int RankBits = $clog2(M);

  logic [M*SIZE_BITS-1:0] sizes, sizes_q, compared_sizes_q;
  logic [M*RankBits-1:0] ranks;
  logic [M-1:0] hard, hard_q, compared_hard_q;

  genvar b, other;
  generate
    for (b = 0; b < M; b = b + 1) begin : g_bit
      logic [7:0] llr, size;  // the size is unsigned, so that of -128 fits
      logic [M-1:0] below;  // the bits of lower rank
      logic [RankBits-1:0] rank;

      assign llr = bytes_i[(M-1-b)*8+:8];
      assign size = llr[7] ? list_pkg::plus_one(~llr) : llr;
      assign hard[b] = llr[7];
      assign sizes[b*SIZE_BITS+:SIZE_BITS] = (size >> SIZE_BITS) != '0 ? '1 : size[SIZE_BITS-1:0];
      assign ranks[b*RankBits+:RankBits] = rank;

      for (other = 0; other < M; other = other + 1) begin : g_other
        if (other < b) begin : g_lower
          logic above, below_q;

          assign below[other] = below_q;

          lanes_less #(
              .WIDTH(SIZE_BITS)
          ) u_less (
              .a_i(sizes_q[b*SIZE_BITS+:SIZE_BITS]),
              .b_i(sizes_q[other*SIZE_BITS+:SIZE_BITS]),
              .less_o(above)
          );

          always_ff @(posedge clk_i) below_q <= !above;
        end else if (other > b) begin : g_higher
          assign below[other] = !g_bit[other].g_other[b].g_lower.below_q;
        end else begin : g_itself
          assign below[other] = 1'b0;
        end
      end

      always @* begin
        rank = '0;
        for (int i = 0; i < M; i++) if (below[i]) rank = RankBits'({list_pkg::plus_one(8'(rank))});
      end
    end
  endgenerate

  always_ff @(posedge clk_i) begin
    {sizes_q, hard_q} <= {sizes, hard};
    {compared_sizes_q, compared_hard_q} <= {sizes_q, hard_q};
    channel_o <= {ranks, compared_sizes_q, compared_hard_q};
  end
endmodule

`default_nettype wire
