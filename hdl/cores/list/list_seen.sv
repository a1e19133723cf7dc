`default_nettype none

// The set of the symbols that have passed since it was cleared. It takes a symbol every cycle.
//
// The set is a small RAM with a flag for each word, so that clearing takes one cycle and little
// logic.
module list_seen #(
    parameter int M = 6
) (
    input wire clk_i,
    input wire clear_i,  // the set is empty in the next cycle
    input wire [M-1:0] symbol_i,
    output logic seen_o  // before this cycle
);
  localparam int BitBits = M / 2;
  localparam int WordBits = M - BitBits;

  logic [2**WordBits-1:0] used_q;
  logic [2**BitBits-1:0] stored, word;
  logic [WordBits-1:0] address;
  logic [ BitBits-1:0] position;

  assign {address, position} = symbol_i;
  assign word = used_q[address] ? stored : '0;
  assign seen_o = used_q[address] && stored[position];

  list_ram #(
      .WIDTH(2 ** BitBits),
      .ADDRESS_BITS(WordBits)
  ) u_words (
      .clk_i,
      .write_i(1'b1),
      .write_address_i(address),
      .write_data_i(word | (2 ** BitBits)'(1) << position),
      .read_address_i(address),
      .read_data_o(stored)
  );

  always_ff @(posedge clk_i) used_q <= clear_i ? '0 : used_q | (2 ** WordBits)'(1) << address;
endmodule

`default_nettype wire
