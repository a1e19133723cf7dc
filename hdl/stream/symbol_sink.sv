`default_nettype none

// Takes a core's decisions a symbol at a time, and sends them in beats of any width, a byte each.
// With OVERLAP they wait in a buffer, and the core can start its next frame. With neither, it is
// only wires.
module symbol_sink #(
    parameter int M = 2,
    // verilator lint_off UNUSEDPARAM
    parameter int SYMBOLS = 9,  // the longest frame
    // verilator lint_on UNUSEDPARAM
    parameter int TAG_BITS = 18,
    parameter int BEAT_SYMBOLS = 1,
    parameter int OVERLAP = 0
) (
    // Wires have no use for these.
    // verilator lint_off UNUSEDSIGNAL
    input wire clk_i,
    input wire rst_ni,
    // verilator lint_on UNUSEDSIGNAL
    input wire valid_i,
    output logic ready_o,
    input wire [M-1:0] data_i,
    input wire last_i,
    input wire [TAG_BITS-1:0] tag_i,  // the same throughout a frame
    output logic valid_o,
    input wire ready_i,
    output logic [BEAT_SYMBOLS*8-1:0] data_o,
    output logic last_o,
    output logic [TAG_BITS-1:0] tag_o
);
  logic beat_valid, beat_ready, beat_last;
  logic [BEAT_SYMBOLS*M-1:0] beat, symbols;
  logic [TAG_BITS-1:0] beat_tag;

  generate
    if (BEAT_SYMBOLS > 1) begin : g_wide
      beat_joiner #(
          .BEAT_SYMBOLS(BEAT_SYMBOLS),
          .SYMBOL_BITS(M),
          .TAG_BITS(TAG_BITS)
      ) u_joiner (
          .valid_o(beat_valid),
          .ready_i(beat_ready),
          .data_o (beat),
          .last_o (beat_last),
          .tag_o  (beat_tag),
          .*
      );
    end else begin : g_narrow
      assign {beat_valid, beat, beat_last, beat_tag} = {valid_i, data_i, last_i, tag_i};
      assign ready_o = beat_ready;
    end
  endgenerate

  generate
    if (OVERLAP != 0) begin : g_overlap
      logic unused_empty;

      frame_buffer #(
          .WIDTH(BEAT_SYMBOLS * M),
          .BEATS(nbldpc_pkg::beats_touched(0, SYMBOLS, BEAT_SYMBOLS)),
          .TAG_BITS(TAG_BITS)
      ) u_buffer (
          .valid_i(beat_valid),
          .ready_o(beat_ready),
          .data_i (beat),
          .last_i (beat_last),
          .tag_i  (beat_tag),
          .data_o (symbols),
          .empty_o(unused_empty),
          .*
      );
    end else begin : g_direct
      assign {valid_o, symbols, last_o, tag_o} = {beat_valid, beat, beat_last, beat_tag};
      assign beat_ready = ready_i;
    end
  endgenerate

  genvar s;
  generate
    for (s = 0; s < BEAT_SYMBOLS; s = s + 1) begin : g_byte
      assign data_o[s*8+:8] = 8'(symbols[s*M+:M]);
    end
  endgenerate
endmodule

`default_nettype wire
