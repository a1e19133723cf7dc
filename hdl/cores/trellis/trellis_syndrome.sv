`default_nettype none

// The syndrome of every check, summed as the hard decisions appear.
//
// Each step moves every block column on by a lane, and so by a row in every layer. A layer's sums
// turn with it in a ring, so that a block always adds at the same place: a tap, not a shifter.
module trellis_syndrome #(
    parameter int M = 2,
    parameter int LAYERS = 2,
    parameter int BLOCKS = 3,
    parameter int LANES = 2 ** M - 1,
    parameter int POLYNOMIAL = 'h7,  // needed only with EXPONENTS
    // Entry layer * BLOCKS + block is that block's place in the layer's ring; all ones for a zero
    // block. An entry is a byte, or two if LANES is above 255.
    parameter logic [LAYERS*BLOCKS*nbldpc_pkg::tap_bits(LANES)-1:0] TAPS = '0,
    // A byte for each likewise: the layer takes the block's terms times this power of alpha.
    parameter logic [LAYERS*BLOCKS*8-1:0] EXPONENTS = '0
) (
    input  wire                 clk_i,
    input  wire                 clear_i,
    input  wire                 step_i,      // LANES times in each pass
    input  wire  [BLOCKS*M-1:0] terms_i,     // 0 from a block that this pass does not decide
    output logic                satisfied_o
);
  localparam int Rows = LANES;
  localparam int TapBits = nbldpc_pkg::tap_bits(LANES);

  // A mask of the terms that add at this place of a ring.
  function automatic logic [BLOCKS*M-1:0] tapped(input logic [BLOCKS*TapBits-1:0] taps,
                                                 input int row);
    tapped = '0;
    for (int j = BLOCKS - 1; j >= 0; j--) begin
      tapped = (tapped << M) | (BLOCKS * M)'({M{32'(TapBits'(taps >> j * TapBits)) == row}});
    end
  endfunction

  logic [LAYERS-1:0] satisfied;

  genvar layer, row, block;
  generate
    for (layer = 0; layer < LAYERS; layer = layer + 1) begin : g_layer
      localparam logic [BLOCKS*TapBits-1:0] Taps = TAPS[layer*BLOCKS*TapBits+:BLOCKS*TapBits];

      logic [Rows*M-1:0] ring_q, added;
      logic [BLOCKS*M-1:0] scaled;

      for (block = 0; block < BLOCKS; block = block + 1) begin : g_block
        gf_scale #(
            .M(M),
            .POLYNOMIAL(POLYNOMIAL),
            .EXPONENT(32'(EXPONENTS[(layer*BLOCKS+block)*8+:8]))
        ) u_factor (
            .symbol_i(terms_i[block*M+:M]),
            .symbol_o(scaled[block*M+:M])
        );
      end

      for (row = 0; row < Rows; row = row + 1) begin : g_row
        localparam logic [BLOCKS*M-1:0] Tapped = tapped(Taps, row);

        if (Tapped == '0) begin : g_idle
          assign added[row*M+:M] = '0;
        end else begin : g_tap
          logic [BLOCKS*M-1:0] terms;

          assign terms = scaled & Tapped;

          xor_tree #(
              .COUNT(BLOCKS),
              .WIDTH(M)
          ) u_sum (
              .terms_i(terms),
              .sum_o  (added[row*M+:M])
          );
        end
      end

      always_ff @(posedge clk_i) begin
        if (step_i) ring_q <= {ring_q[M-1:0], ring_q[Rows*M-1:M]} ^ added;
        if (clear_i) ring_q <= '0;
      end

      assign satisfied[layer] = ring_q == '0;
    end
  endgenerate

  assign satisfied_o = &satisfied;
endmodule

`default_nettype wire
