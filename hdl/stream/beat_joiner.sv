`default_nettype none

// Gathers symbols into wide beats, the first in the lowest bits. Zeros fill a frame's last beat.
module beat_joiner #(
    parameter int BEAT_SYMBOLS = 2,
    parameter int SYMBOL_BITS = 8,
    parameter int TAG_BITS = 18  // a beat has the tag of its last symbol
) (
    input wire clk_i,
    input wire rst_ni,
    input wire valid_i,
    output logic ready_o,
    input wire [SYMBOL_BITS-1:0] data_i,
    input wire last_i,
    input wire [TAG_BITS-1:0] tag_i,
    output logic valid_o,
    input wire ready_i,
    output logic [BEAT_SYMBOLS*SYMBOL_BITS-1:0] data_o,
    output logic last_o,
    output logic [TAG_BITS-1:0] tag_o
);
  logic [nbldpc_pkg::index_bits(BEAT_SYMBOLS)-1:0] place_q;
  logic beat_ends;

  assign ready_o   = !valid_o || ready_i;
  assign beat_ends = last_i || 32'(place_q) == BEAT_SYMBOLS - 1;

  always_ff @(posedge clk_i) begin
    if (ready_o) valid_o <= valid_i && beat_ends;
    if (valid_i && ready_o) begin
      if (place_q == '0) data_o <= '0;
      for (int s = 0; s < BEAT_SYMBOLS; s++) begin
        if (32'(place_q) == s) data_o[s*SYMBOL_BITS+:SYMBOL_BITS] <= data_i;
      end
      {last_o, tag_o} <= {last_i, tag_i};
      place_q <= beat_ends ? '0 : place_q + 1'b1;
    end

    if (!rst_ni) {place_q, valid_o, data_o, last_o, tag_o} <= '0;
  end
endmodule

`default_nettype wire
