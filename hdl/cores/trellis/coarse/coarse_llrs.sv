`default_nettype none

// From the bytes of a beat to what the input buffer keeps: each symbol's signs above its sizes.
module coarse_llrs #(
    parameter int M = 2,
    parameter int SYMBOLS = 1,
    parameter int LLR_LIMIT = 9,  // sizes saturate here; at most 127
    // Derived; do not set.
    parameter int SIZE_BITS = coarse_pkg::size_bits(LLR_LIMIT)
) (
    input  wire  [            SYMBOLS*M*8-1:0] bytes_i,  // a symbol's most significant bit first
    output logic [SYMBOLS*M*(SIZE_BITS+1)-1:0] llrs_o    // its least significant bit first
);
  genvar i;
  generate
    for (i = 0; i < SYMBOLS * M; i = i + 1) begin : g_bit
      localparam int Place = M - 1 - i % M;
      localparam int Symbol = i / M * M * (SIZE_BITS + 1);

      logic [7:0] llr, size;  // the size is unsigned, so that of -128 fits

      assign llr = bytes_i[i*8+:8];
      assign size = llr[7] ? -llr : llr;
      assign llrs_o[Symbol+M*SIZE_BITS+Place] = llr[7];
      assign llrs_o[Symbol+Place*SIZE_BITS+:SIZE_BITS] =
          SIZE_BITS'(size < 8'(LLR_LIMIT) ? size : 8'(LLR_LIMIT));
    end
  endgenerate
endmodule

`default_nettype wire
