`default_nettype none

// Wiring for one path of every deviation a: the entries of its two parts, b and a + b.
// Lane a - 1 stands for a. The paths of a are numbered by their lower part b, so b is the path's
// number with a 0 put in at the top set bit of a.
module trellis_path_ends #(
    parameter int M = 2,
    parameter int WIDTH = 4,
    parameter int PATH = 1  // 1 to 2^(M-1) - 1
) (
    input  wire  [WIDTH*(2**M-1)-1:0] entries_i,  // a number a lane
    output logic [WIDTH*(2**M-1)-1:0] lower_o,    // bit planes
    output logic [WIDTH*(2**M-1)-1:0] upper_o
);
  localparam int Lanes = 2 ** M - 1;

  logic [WIDTH*Lanes-1:0] lower, upper;

  always_comb begin
    for (int top = 1; top < 2 ** M; top = 2 * top) begin
      for (int a = top; a < 2 * top; a++) begin
        lower[(a-1)*WIDTH+:WIDTH] = entries_i[(2*PATH-PATH%top-1)*WIDTH+:WIDTH];
        upper[(a-1)*WIDTH+:WIDTH] = entries_i[(((2*PATH-PATH%top)^a)-1)*WIDTH+:WIDTH];
      end
    end
  end

  lanes_transpose #(
      .ROWS(Lanes),
      .COLUMNS(WIDTH)
  ) u_lower (
      .matrix_i(lower),
      .matrix_o(lower_o)
  );
  lanes_transpose #(
      .ROWS(Lanes),
      .COLUMNS(WIDTH)
  ) u_upper (
      .matrix_i(upper),
      .matrix_o(upper_o)
  );
endmodule

`default_nettype wire
