`default_nettype none

// Gives a core its frames a symbol at a time, from beats of any width. With OVERLAP the next frame
// arrives in a buffer while the core is busy. With neither, it is only wires.
module symbol_source #(
    parameter int SYMBOL_BITS = 16,
    parameter int SYMBOLS = 9,  // the longest frame
    parameter int TAG_BITS = 18,
    parameter int BEAT_SYMBOLS = 1,
    parameter int OVERLAP = 0
) (
    // Wires have no use for these.
    // verilator lint_off UNUSEDSIGNAL
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(SYMBOLS)-1:0] last_symbol_i,  // of the frame that leaves
    // verilator lint_on UNUSEDSIGNAL
    input wire valid_i,
    output logic ready_o,
    input wire [BEAT_SYMBOLS*SYMBOL_BITS-1:0] data_i,
    input wire last_i,
    input wire [TAG_BITS-1:0] tag_i,
    output logic valid_o,
    input wire ready_i,
    output logic [SYMBOL_BITS-1:0] data_o,
    output logic last_o,
    output logic [TAG_BITS-1:0] tag_o,  // with the last symbol
    output logic empty_o
);
  localparam int BeatWidth = BEAT_SYMBOLS * SYMBOL_BITS;

  logic beat_valid, beat_ready, beat_last;
  logic [BeatWidth-1:0] beat;

  generate
    if (OVERLAP != 0) begin : g_overlap
      frame_buffer #(
          .WIDTH(BeatWidth),
          .BEATS(nbldpc_pkg::beats_touched(0, SYMBOLS, BEAT_SYMBOLS)),
          .TAG_BITS(TAG_BITS)
      ) u_buffer (
          .valid_o(beat_valid),
          .ready_i(beat_ready),
          .data_o (beat),
          .last_o (beat_last),
          .*
      );
    end else begin : g_direct
      assign {beat_valid, beat, beat_last, tag_o} = {valid_i, data_i, last_i, tag_i};
      assign ready_o = beat_ready;
      assign empty_o = 1'b1;
    end
  endgenerate

  generate
    if (BEAT_SYMBOLS > 1) begin : g_wide
      localparam int PlaceBits = $clog2(BEAT_SYMBOLS);

      beat_splitter #(
          .BEAT_SYMBOLS(BEAT_SYMBOLS),
          .SYMBOL_BITS (SYMBOL_BITS)
      ) u_splitter (
          .valid_i(beat_valid),
          .ready_o(beat_ready),
          .data_i(beat),
          .last_i(beat_last),
          .last_place_i(PlaceBits'(32'(last_symbol_i) % BEAT_SYMBOLS)),
          .*
      );
    end else begin : g_narrow
      assign {valid_o, data_o, last_o} = {beat_valid, beat, beat_last};
      assign beat_ready = ready_i;
    end
  endgenerate
endmodule

`default_nettype wire
