`default_nettype none

// The whole of `decoder` between a free sender and a free receiver, with the claims that all cores
// share. The packet that frame_order watches says "all ones" in every symbol, and all others are
// erasures, which decide for zero. So a frame that is mixed with another shows as a wrong symbol or
// status.
module watched_decoder #(
    parameter int M = 2,
    parameter int BEAT_SYMBOLS = 1,
    parameter int LIMIT_BITS = 1,  // of a frame's iteration limit
    parameter int PATIENCE = 32
) (
    input wire clk_i,
    output logic rst_ni,
    input wire [3:0] length_i,  // of the code in use
    input wire step_i,  // the core has done a piece of work, of which a frame has finitely many
    input wire working_i,  // time stands still: another proof shows that this ends
    input wire held_i,  // a reload keeps new frames out
    input wire draining_i,  // and waits for the others to leave
    output logic opens_o,  // a packet's first beat is taken
    output logic owed_o,  // the watched frame is between its first beat in and its last beat out

    input  wire         write_offered_i,
    input  wire  [ 4:0] s_axil_awaddr,
    input  wire  [31:0] s_axil_wdata,
    output logic        s_axil_awready
);
  (* anyseq *) logic ends, early_stop, s_axis_tvalid, s_axil_bready;
  (* anyseq *) logic [1:0] receives;  // as the dice of frame_order
  (* anyseq *) logic [LIMIT_BITS-1:0] limit;

  logic s_axis_tready, s_axis_tlast, m_axis_tvalid, m_axis_tlast;
  logic [BEAT_SYMBOLS*8-1:0] m_axis_tdata;
  logic [7:0] id, m_axis_tid;
  logic [9:0] m_axis_tuser;
  logic m_axis_tready, in_packet_q, picks, entering_q, entering, taken, sent, leaving;

  free_reset u_reset (
      .clk_i,
      .rst_no(rst_ni)
  );

  assign m_axis_tready = receives == '0;

  // The runner defines the macro.
  decoder #(`CONFIGURATION) u_dut (
      .s_axis_tdata({(BEAT_SYMBOLS * M) {entering ? 8'hFC : 8'h00}}),
      .s_axis_tid(id),
      .s_axis_tuser({early_stop, 8'(limit)}),
      .s_axil_awvalid(write_offered_i),
      .s_axil_wvalid(write_offered_i),
      .s_axil_wready(),
      .s_axil_wstrb(4'hF),
      .s_axil_bvalid(),
      .s_axil_bresp(),
      .s_axil_arvalid(1'b0),
      .s_axil_arready(),
      .s_axil_araddr(5'h00),
      .s_axil_rvalid(),
      .s_axil_rready(1'b1),
      .s_axil_rdata(),
      .s_axil_rresp(),
      .*
  );

  frame_order u_order (
      .opens_i(opens_o),
      .picks_o(picks),
      .id_o(id),
      .leaving_o(leaving),
      .*
  );

  handshake_rules #(
      .WIDTH(BEAT_SYMBOLS * 8 + 19)
  ) u_rules (
      .valid_i  (m_axis_tvalid),
      .ready_i  (m_axis_tready),
      .payload_i({m_axis_tdata, m_axis_tlast, m_axis_tid, m_axis_tuser}),
      .*
  );

  // The watched packet may be too long, but not short: zeros would fill it. Others have any length.
  logic [3:0] to_enter_q, to_enter, to_leave_q;  // its symbols
  logic [LIMIT_BITS-1:0] limit_q;
  logic early_stop_q, misframed_q, valid;
  logic [BEAT_SYMBOLS*8-1:0] ones;

  assign taken = s_axis_tvalid && s_axis_tready;
  assign sent = m_axis_tvalid && m_axis_tready;
  assign opens_o = taken && !in_packet_q;
  assign entering = in_packet_q ? entering_q : picks;
  assign to_enter = in_packet_q ? to_enter_q : length_i;
  assign s_axis_tlast = ends && !(entering && to_enter > BEAT_SYMBOLS);
  assign valid = m_axis_tuser[nbldpc_pkg::StatusValid];

  always @* begin
    for (int s = 0; s < BEAT_SYMBOLS; s++) ones[s*8+:8] = s < to_leave_q ? 8'(2 ** M - 1) : '0;
  end

  always_ff @(posedge clk_i) begin
    if (sent && leaving) to_leave_q <= to_leave_q - 4'(BEAT_SYMBOLS);
    if (taken) {in_packet_q, entering_q} <= {!s_axis_tlast, entering && to_enter > BEAT_SYMBOLS};
    if (taken && entering)
      {to_enter_q, misframed_q} <= {to_enter - 4'(BEAT_SYMBOLS), !s_axis_tlast};
    if (opens_o && entering) {limit_q, early_stop_q, to_leave_q} <= {limit, early_stop, length_i};
    if (!rst_ni) {in_packet_q, entering_q} <= '0;
  end

  // The streams are to blame if the receiver refuses a beat, or the sender holds back one that counts.
  logic blocked, asked, counts;

  assign counts = entering || !owed_o;
  assign blocked = (m_axis_tvalid && !m_axis_tready)
      || (counts && in_packet_q && s_axis_tready && !s_axis_tvalid);
  assign asked = owed_o || draining_i || (s_axis_tvalid && !s_axis_tready && !held_i);

  watchdog #(
      .PATIENCE(PATIENCE)
  ) u_progress (
      .waiting_i (asked && !blocked && !working_i),
      .progress_i(sent || step_i || (counts && taken)),
      .*
  );

  always @* begin
    if (rst_ni) begin
      if (m_axis_tvalid) own_symbols : assert (m_axis_tdata == (leaving ? ones : '0));
      if (m_axis_tvalid && leaving) begin
        whole : assert (m_axis_tlast == (to_leave_q <= BEAT_SYMBOLS));
        own_framing : assert (m_axis_tuser[nbldpc_pkg::StatusFramingError] == misframed_q);
        own_settings :
        assert (early_stop_q && valid ? m_axis_tuser[7:0] <= limit_q : m_axis_tuser[7:0] == limit_q);
      end

      iterated : cover (sent && m_axis_tlast && leaving && m_axis_tuser[7:0] != 0 && misframed_q);
    end
  end
endmodule

`default_nettype wire
