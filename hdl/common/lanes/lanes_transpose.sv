`default_nettype none

// Wiring between bit planes and one number a lane: output [c][r] is input [r][c].
module lanes_transpose #(
    parameter int ROWS = 2,
    parameter int COLUMNS = 3
) (
    input  wire  [ROWS*COLUMNS-1:0] matrix_i,
    output logic [ROWS*COLUMNS-1:0] matrix_o
);
  logic [ROWS*COLUMNS-1:0] matrix, transposed;

  always @* begin
    matrix = matrix_i;  // or Verilator builds the caller's concatenation again for every bit
    for (int c = 0; c < COLUMNS; c++) begin
      for (int r = 0; r < ROWS; r++) transposed[c*ROWS+r] = matrix[r*COLUMNS+c];
    end
    matrix_o = transposed;
  end
endmodule

`default_nettype wire
