`default_nettype none

// Unsigned a < b on bit planes, as lanes_less but by a tree: a stage of the CNU holds three
// comparisons in series, and three ripples would make it the longest path of the core.
module lanes_less_tree #(
    parameter int LANES = 1,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH*LANES-1:0] a_i,
    input  wire  [WIDTH*LANES-1:0] b_i,
    output logic [      LANES-1:0] less_o
);
  logic [WIDTH*LANES-1:0] less, no_bit_greater;

  // After level s, plane b speaks for 2^(s+1) bits from b up. Synthesis keeps what plane 0 needs.
  always_comb begin
    less = ~a_i & b_i;
    no_bit_greater = ~a_i | b_i;
    for (int s = 0; s < $clog2(WIDTH); s++) begin
      less = (less >> (LANES << s)) | (~(~no_bit_greater >> (LANES << s)) & less);
      no_bit_greater = ~(~no_bit_greater >> (LANES << s)) & no_bit_greater;
    end
    less_o = LANES'(less);
  end
endmodule

`default_nettype wire
