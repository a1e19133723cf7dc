`default_nettype none

// On whole messages (see entry_join): entry x of each row's output is entry x + symbol of its input.
module message_shift #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 5,
    // Only these bits of the symbol count.
    parameter int LOW = 0,
    parameter int BITS = M
) (
    input  wire  [WIDTH*2**M*LANES-1:0] message_i,
    input  wire  [      BITS*LANES-1:0] symbol_i,   // bit planes: each row has its own
    output logic [WIDTH*2**M*LANES-1:0] message_o
);
  localparam int Runs = WIDTH * 2 ** M;

  genvar s;
  generate
    for (s = 0; s < BITS; s++) begin : g_bit
      localparam int Distance = 2 ** (LOW + s) * LANES;
      // The entries whose symbol has this bit clear.
      localparam logic [Runs*LANES-1:0] Lower = {(Runs >> (LOW + s + 1)) {{Distance{1'b0}}, {Distance{1'b1}}}};

      logic [Runs*LANES-1:0] source, crossing, result;
      logic [2**M*LANES-1:0] plane;

      if (s == 0) begin : g_first
        assign source = message_i;
      end else begin : g_next
        assign source = g_bit[s-1].result;
      end

      always @* begin
        plane = {(2 ** M) {symbol_i[s*LANES+:LANES]}};
        crossing = {WIDTH{plane}};
        result = (source & ~crossing)
            | ((((source & Lower) << Distance) | ((source >> Distance) & Lower)) & crossing);
      end
    end
  endgenerate

  assign message_o = g_bit[BITS-1].result;
endmodule

`default_nettype wire
