`default_nettype none

// The output stream keeps the AXI rules and carries each pushed frame once, whole and in order.
// While a frame is owed, TVALID is never low for two cycles running, whatever TREADY does.
module output_scoreboard #(
    parameter int BEATS = 3,  // the longest frame
    parameter int BEAT_BITS = 8,
    parameter int DEPTH = 2  // frames that the design can hold
) (
    input wire clk_i,
    input wire rst_ni,
    input wire push_i,
    input wire [BEATS*BEAT_BITS+25:0] frame_i,  // {TID, TUSER, last beat's number in 8 bits, beats}
    output logic [BEATS*BEAT_BITS+25:0] newest_o,
    output logic [1:0] owed_o,  // frames
    output logic [7:0] sent_o,  // beats of the oldest

    input wire m_axis_tvalid,
    input wire m_axis_tready,
    input wire [BEAT_BITS-1:0] m_axis_tdata,
    input wire m_axis_tlast,
    input wire [7:0] m_axis_tid,
    input wire [9:0] m_axis_tuser
);
  handshake_rules #(
      .WIDTH(BEAT_BITS + 19)
  ) u_rules (
      .valid_i  (m_axis_tvalid),
      .ready_i  (m_axis_tready),
      .payload_i({m_axis_tdata, m_axis_tlast, m_axis_tid, m_axis_tuser}),
      .*
  );

  logic [DEPTH-1:0][BEATS*BEAT_BITS+25:0] frames_q;  // the newest first
  logic [BEATS*BEAT_BITS+25:0] oldest;
  logic [BEATS-1:0][BEAT_BITS-1:0] beats;
  logic [BEAT_BITS-1:0] beat;
  logic [17:0] tags;
  logic [7:0] last_beat;
  logic sent, ends, pauses, paused_q;

  always @* begin
    oldest = frames_q[0];
    for (int i = 1; i < DEPTH; i++) if (owed_o == i + 1) oldest = frames_q[i];
    {tags, last_beat, beats} = oldest;
    beat = beats[0];
    for (int i = 1; i < BEATS; i++) if (sent_o == i) beat = beats[i];
  end

  assign newest_o = frames_q[0];
  assign sent = m_axis_tvalid && m_axis_tready;
  assign ends = sent && m_axis_tlast;
  assign pauses = owed_o != 0 && !m_axis_tvalid;

  always_ff @(posedge clk_i) begin
    if (push_i) frames_q <= {frames_q, frame_i};
    if (sent) sent_o <= ends ? '0 : sent_o + 1'b1;
    owed_o   <= owed_o + push_i - ends;
    paused_q <= pauses;
    if (!rst_ni) {owed_o, sent_o, paused_q} <= '0;
  end

  always @* begin
    if (rst_ni) begin
      if (m_axis_tvalid) begin
        nothing_invented : assert (owed_o != 0);
        right_beat : assert (m_axis_tdata == beat && m_axis_tlast == (sent_o == last_beat));
        right_tags : assert ({m_axis_tid, m_axis_tuser} == tags);
      end
      nothing_withheld : assert (!(pauses && paused_q));
      if (push_i) nothing_overwritten : assert (owed_o < DEPTH || ends);

      full_then_drains : cover (owed_o == DEPTH && ends && sent_o == BEATS - 1);
    end
  end
endmodule

`default_nettype wire
