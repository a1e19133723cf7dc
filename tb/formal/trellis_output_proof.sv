`default_nettype none

// The trellis core's two output banks send every finished frame. The core may write its decisions
// in any order and any number of times, and the last write to each counts.
module trellis_output_proof #(
    parameter int M = 2,
    parameter int BLOCKS = 2,
    parameter int BEAT_SYMBOLS = 4
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [BLOCKS-1:0] write_i,
    input wire [BLOCKS-1:0][M-1:0] lanes_i,
    input wire [BLOCKS-1:0][M-1:0] symbols_i,
    input wire finish_i,
    input wire [7:0] id_i,
    input wire [9:0] status_i,
    input wire m_axis_tready
);
  localparam int Lanes = 2 ** M - 1;
  localparam int Symbols = BLOCKS * Lanes;
  localparam int Beats = (Symbols + BEAT_SYMBOLS - 1) / BEAT_SYMBOLS;
  localparam int FrameBits = Beats * BEAT_SYMBOLS * 8;

  logic room_o, m_axis_tvalid, m_axis_tlast;
  logic [BEAT_SYMBOLS*8-1:0] m_axis_tdata;
  logic [7:0] m_axis_tid;
  logic [9:0] m_axis_tuser;

  block_output_buffer #(
      .M(M),
      .BLOCKS(BLOCKS),
      .BEAT_SYMBOLS(BEAT_SYMBOLS)
  ) u_dut (
      .*
  );

  logic [Symbols-1:0][7:0] word;
  logic [Symbols-1:0] written;
  logic [1:0] owed;

  genvar column;
  generate
    for (column = 0; column < Symbols; column = column + 1) begin : g_column
      logic writes, written_q;
      logic [M-1:0] symbol_q;

      assign writes = write_i[column/Lanes] && lanes_i[column/Lanes] == column % Lanes;
      assign word[column] = 8'(writes ? symbols_i[column/Lanes] : symbol_q);
      assign written[column] = writes || written_q;

      always_ff @(posedge clk_i) begin
        symbol_q  <= word[column];
        written_q <= rst_ni && !finish_i && written[column];
      end
      always @* if (write_i[column/Lanes]) assume (lanes_i[column/Lanes] < Lanes);
    end
  endgenerate

  output_scoreboard #(
      .BEATS(Beats),
      .BEAT_BITS(BEAT_SYMBOLS * 8),
      .DEPTH(3)
  ) u_scoreboard (
      .push_i  (finish_i),
      .frame_i ({id_i, status_i, 8'(Beats - 1), FrameBits'(word)}),
      .newest_o(),
      .owed_o  (owed),
      .sent_o  (),
      .*
  );

  initial assume (!rst_ni);

  always @* begin
    if (rst_ni) begin
      if (!room_o) assume (write_i == '0 && !finish_i);
      if (finish_i) assume (&written);

      if (owed < 2) room_for_two : assert (room_o);
    end
  end
endmodule

`default_nettype wire
