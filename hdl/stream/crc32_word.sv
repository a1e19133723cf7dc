`default_nettype none

// One word more of the CRC-32 of Ethernet and zlib, lowest bit first. A remainder starts as all
// ones, and the CRC is the complement of the last.
module crc32_word (
    input  wire  [31:0] remainder_i,
    input  wire  [31:0] word_i,
    output logic [31:0] remainder_o
);
  localparam logic [31:0] Polynomial = 32'hEDB8_8320;

  logic [31:0] divided;

  always @* begin
    divided = remainder_i ^ word_i;
    for (int b = 0; b < 32; b++) divided = (divided >> 1) ^ (Polynomial & {32{divided[0]}});
    remainder_o = divided;
  end
endmodule

`default_nettype wire
