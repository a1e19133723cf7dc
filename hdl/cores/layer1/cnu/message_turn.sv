`default_nettype none

// Wiring on whole messages (see entry_join): entry x of the output is entry alpha x + ADDEND.
module message_turn #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 5,
    parameter int ADDEND = 0
) (
    input  wire  [WIDTH*2**M*LANES-1:0] message_i,
    output logic [WIDTH*2**M*LANES-1:0] message_o
);
  localparam int Q = 2 ** M;
  localparam int Polynomial = layer1_cnu_pkg::order_polynomial(M);

  logic [WIDTH*Q*LANES-1:0] message, turned;

  always @* begin
    message = message_i;  // or Verilator computes the caller's expression again for every entry
    for (int b = 0; b < WIDTH; b++) begin
      for (int x = 0; x < Q; x++) begin
        turned[(b*Q+x)*LANES+:LANES] =
            message[(b*Q+(2*x^(x<Q/2?0:Polynomial)^ADDEND))*LANES+:LANES];
      end
    end
    message_o = turned;
  end
endmodule

`default_nettype wire
