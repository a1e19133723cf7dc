`default_nettype none

// Entry a of the output is entry a + symbol of the input, a sum in GF(2^M) being an xor.
module xor_permute #(
    parameter int M = 2,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH*2**M-1:0] message_i,  // bit planes, a lane for each symbol
    input  wire  [         M-1:0] symbol_i,
    output logic [WIDTH*2**M-1:0] message_o
);
  localparam int Bits = WIDTH * 2 ** M;

  genvar s;
  generate
    for (s = 0; s < M; s = s + 1) begin : g_bit
      // The entries whose symbol has bit s clear.
      localparam logic [Bits-1:0] Lower = {(Bits >> (s + 1)) {{(2 ** s) {1'b0}}, {(2 ** s) {1'b1}}}};

      logic [Bits-1:0] source, result;

      if (s == 0) begin : g_first
        assign source = message_i;
      end else begin : g_next
        assign source = g_bit[s-1].result;
      end

      always @* begin
        result = source;
        if (symbol_i[s]) result = ((source & Lower) << 2 ** s) | ((source >> 2 ** s) & Lower);
      end
    end
  endgenerate

  assign message_o = g_bit[M-1].result;
endmodule

`default_nettype wire
