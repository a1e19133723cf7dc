`default_nettype none

// Stands in for your own RTL: a Min-Max check node of degree 3 that takes a whole row each cycle.
module parallel_cnu #(
    parameter int M = 2,
    parameter int WIDTH = 5
) (
    input  wire                     clk_i,
    input  wire                     valid_i,
    input  wire  [3*2**M*WIDTH-1:0] messages_i,  // edge by edge, symbol by symbol
    output logic                    valid_o,
    output logic [3*2**M*WIDTH-1:0] replies_o
);
  localparam int Q = 2 ** M;

  logic [WIDTH-1:0] first, second, worse, best;
  logic [3*Q*WIDTH-1:0] replies;

  always_comb begin
    for (int e = 0; e < 3; e++) begin
      for (int c = 0; c < Q; c++) begin
        best = '1;
        for (int a = 0; a < Q; a++) begin
          first  = messages_i[((e+1)%3*Q+a)*WIDTH+:WIDTH];
          second = messages_i[((e+2)%3*Q+(a^c))*WIDTH+:WIDTH];
          worse  = first > second ? first : second;
          if (worse < best) best = worse;
        end
        replies[(e*Q+c)*WIDTH+:WIDTH] = best;
      end
    end
  end

  always_ff @(posedge clk_i) begin
    valid_o   <= valid_i;
    replies_o <= replies;
  end
endmodule

`default_nettype wire
