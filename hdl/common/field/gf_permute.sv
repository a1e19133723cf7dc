`default_nettype none

// The de-/permutation block of Fig. 2: entry a of the output is entry alpha^exponent * a of the
// input. In the order of the powers of alpha that is a rotation. ~exponent undoes it.
module gf_permute #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int WIDTH = 4
) (
    input  wire  [WIDTH*2**M-1:0] message_i,   // bit planes, a lane for each symbol
    input  wire  [         M-1:0] exponent_i,
    output logic [WIDTH*2**M-1:0] message_o
);
  localparam int Q = 2 ** M;
  localparam logic [2047:0] AllPowers = gf_pkg::powers(M, POLYNOMIAL);
  // Icarus rebuilds a constant at each use, so the loops get a short one.
  localparam logic [8*Q-1:0] Powers = AllPowers[8*Q-1:0];

  logic [WIDTH*(Q-1)-1:0] by_power, rotated;

  always @* begin
    for (int b = 0; b < WIDTH; b++) begin
      for (int e = 0; e < Q - 1; e++) by_power[b*(Q-1)+e] = message_i[b*Q+32'(Powers[e*8+:8])];
    end
  end

  lanes_rotate #(
      .LANES(Q - 1),
      .WIDTH(WIDTH)
  ) u_rotate (
      .lanes_i (by_power),
      .amount_i(exponent_i),
      .lanes_o (rotated)
  );

  always @* begin
    message_o = message_i;  // symbol 0 stays
    for (int b = 0; b < WIDTH; b++) begin
      for (int e = 0; e < Q - 1; e++) message_o[b*Q+32'(Powers[e*8+:8])] = rotated[b*(Q-1)+e];
    end
  end
endmodule

`default_nettype wire
