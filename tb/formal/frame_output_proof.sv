`default_nettype none

// frame_output sends every decision of every frame. The core may change the decisions, the length
// and the status as soon as it sees done, though the last beat may still be stalled.
module frame_output_proof #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WORDS = 2
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(WORDS)-1:0] last_word_i,
    input wire start_i,
    input wire [7:0] id_i,
    input wire [9:0] status_i,
    input wire [WORDS-1:0][M*LANES-1:0] words_i,  // the core's memory of decisions
    input wire m_axis_tready
);
  localparam int Beats = WORDS * LANES;

  logic done_o, m_axis_tvalid, m_axis_tlast;
  logic [nbldpc_pkg::index_bits(WORDS)-1:0] word_o;
  logic [M*LANES-1:0] decisions_q;
  logic [7:0] m_axis_tdata, m_axis_tid;
  logic [9:0] m_axis_tuser;

  frame_output #(
      .M(M),
      .LANES(LANES),
      .WORDS(WORDS)
  ) u_dut (
      .decisions_i(decisions_q),
      .*
  );

  logic [Beats-1:0][7:0] beats;
  logic [Beats*8+25:0] frame, newest;
  logic [7:0] last_beat, sent;
  logic [1:0] owed;
  logic reading_q;

  genvar beat, b;
  generate
    for (beat = 0; beat < Beats; beat = beat + 1) begin : g_beat
      logic [M-1:0] symbol;

      for (b = 0; b < M; b = b + 1) begin : g_bit
        assign symbol[b] = words_i[beat/LANES][b*LANES+beat%LANES];
      end
      assign beats[beat] = 8'(symbol);
    end
  endgenerate

  assign last_beat = last_word_i * LANES + LANES - 1;
  assign frame = {id_i, status_i, last_beat, beats};

  output_scoreboard #(
      .BEATS(Beats)
  ) u_scoreboard (
      .push_i  (start_i),
      .frame_i (frame),
      .newest_o(newest),
      .owed_o  (owed),
      .sent_o  (sent),
      .*
  );

  always_ff @(posedge clk_i) begin
    decisions_q <= words_i[word_o];
    reading_q   <= rst_ni && (start_i || (reading_q && !done_o));
  end

  initial assume (!rst_ni);

  always @* begin
    assume (last_word_i < WORDS);
    if (rst_ni) begin
      if (reading_q) assume (!start_i && frame == newest);

      done_once_a_frame :
      assert (owed == reading_q + (m_axis_tvalid && m_axis_tlast) && (reading_q || !done_o));
    end
  end

`ifdef LEMMAS
  (* hierconn *) wire \u_dut.sending_q ;
  (* hierconn *) wire [nbldpc_pkg::index_bits(WORDS)-1:0] \u_dut.word_q ;
  (* hierconn *) wire [nbldpc_pkg::index_bits(LANES)-1:0] \u_dut.lane_q ;
  logic [7:0] emitted;

  assign emitted = m_axis_tvalid && m_axis_tlast ? 0 : sent + m_axis_tvalid;

  always @* begin
    if (rst_ni) begin
      assert (\u_dut.sending_q == reading_q && \u_dut.lane_q < LANES && sent < Beats);
      if (!reading_q) assert (\u_dut.lane_q == 0 && emitted == 0);
      if (reading_q)
        assert (\u_dut.word_q * LANES + \u_dut.lane_q == emitted && \u_dut.word_q <= last_word_i);
    end
  end
`endif
endmodule

`default_nettype wire
