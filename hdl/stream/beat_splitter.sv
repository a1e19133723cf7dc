`default_nettype none

// Hands on a wide beat a symbol at a time, the lowest first. The beat waits on the input meanwhile.
module beat_splitter #(
    parameter int BEAT_SYMBOLS = 2,
    parameter int SYMBOL_BITS  = 16
) (
    input wire clk_i,
    input wire rst_ni,
    input wire valid_i,
    output logic ready_o,
    input wire [BEAT_SYMBOLS*SYMBOL_BITS-1:0] data_i,
    input wire last_i,
    // Where the last beat has the frame's last symbol. What follows it is dropped.
    input wire [nbldpc_pkg::index_bits(BEAT_SYMBOLS)-1:0] last_place_i,
    output logic valid_o,
    input wire ready_i,
    output logic [SYMBOL_BITS-1:0] data_o,
    output logic last_o
);
  logic [nbldpc_pkg::index_bits(BEAT_SYMBOLS)-1:0] place_q;
  logic beat_ends;

  assign last_o = last_i && place_q == last_place_i;
  assign beat_ends = last_o || 32'(place_q) == BEAT_SYMBOLS - 1;
  assign valid_o = valid_i;
  assign ready_o = ready_i && beat_ends;
  assign data_o = data_i[place_q*SYMBOL_BITS+:SYMBOL_BITS];

  always_ff @(posedge clk_i) begin
    if (valid_i && ready_i) place_q <= beat_ends ? '0 : place_q + 1'b1;
    if (!rst_ni) place_q <= '0;
  end
endmodule

`default_nettype wire
