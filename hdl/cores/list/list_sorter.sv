`default_nettype none

// An insertion sorter that takes a candidate a cycle, and keeps the ENTRIES least keys, with each
// symbol once at its least cost. A key is {cost, symbol}, so a tie goes to the lower symbol.
module list_sorter #(
    parameter int M = 6,
    parameter int WIDTH = 8,  // of a cost, which is never all ones
    parameter int ENTRIES = 12
) (
    input wire clk_i,
    input wire valid_i,
    input wire first_i,  // this candidate begins a new list
    input wire [WIDTH+M-1:0] key_i,
    output logic [ENTRIES*(WIDTH+M)-1:0] keys_o  // the least in the lowest bits
);
  localparam int KeyBits = WIDTH + M;

  logic [ENTRIES-1:0] less;
  logic [ENTRIES-2:0] same;

  genvar i;
  generate
    for (i = 0; i < ENTRIES; i = i + 1) begin : g_cell
      logic [KeyBits-1:0] key_q;

      assign less[i] = key_i < key_q;
      assign keys_o[i*KeyBits+:KeyBits] = key_q;

      if (i < ENTRIES - 1) begin : g_same
        assign same[i] = key_i[M-1:0] == key_q[M-1:0];
      end

      if (i == 0) begin : g_first
        always_ff @(posedge clk_i) if (first_i || (valid_i && less[0])) key_q <= key_i;
      end else begin : g_later
        // Keys move up as far as the old entry of the same symbol, which is lost. If that entry is
        // the lesser, it stops every move.
        always_ff @(posedge clk_i) begin
          if (first_i) key_q <= '1;
          else if (valid_i && less[i] && same[i-1:0] == '0)
            key_q <= less[i-1] ? g_cell[i-1].key_q : key_i;
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
