`default_nettype none

// Each packet on the input stream, of any length, becomes exactly one frame: its beats in order,
// filled with zeros or cut to length, with the first beat's settings and the right framing error.
// Nothing is assumed of the sender.
module frame_input_proof #(
    parameter int DATA_BITS = 2,
    parameter int BEATS = 3
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(BEATS)-1:0] last_beat_i,
    input wire hold_i,
    input wire s_axis_tvalid,
    input wire [DATA_BITS-1:0] s_axis_tdata,
    input wire s_axis_tlast,
    input wire [7:0] s_axis_tid,
    input wire [8:0] s_axis_tuser,
    input wire ready_i
);
  localparam int BeatBits = nbldpc_pkg::index_bits(BEATS);

  logic idle_o, s_axis_tready, valid_o, last_o, early_stop_o, framing_error_o;
  logic [DATA_BITS-1:0] data_o;
  logic [7:0] id_o, limit_o;
  logic [ 8:0] arriving;
  logic [16:0] settings;

  frame_receiver #(
      .DATA_BITS(DATA_BITS),
      .BEATS(BEATS)
  ) u_dut (
      .last_beat_i(32'(last_beat_i)),
      .arriving_o (arriving),
      .settings_o ({early_stop_o, limit_o}),
      .*
  );

  assign settings = {id_o, early_stop_o, limit_o};

  handshake_rules #(
      .WIDTH(DATA_BITS + 19)
  ) u_rules (
      .valid_i  (valid_o),
      .payload_i({data_o, last_o, framing_error_o, settings}),
      .*
  );

  // The frame that is owed, built from the packet alone.
  logic [DATA_BITS-1:0] expected;
  logic [BEATS*DATA_BITS-1:0] frame_q;
  logic [16:0] settings_q;
  logic [BeatBits-1:0] last_beat_q, taken_q, delivered_q;
  logic [BeatBits:0] owed_q, gained;
  logic surplus_q, misframed_q, taken, kept, opens, fills, delivered;

  assign taken = s_axis_tvalid && s_axis_tready;
  assign kept = taken && !surplus_q;
  assign opens = kept && taken_q == 0;
  assign fills = taken_q == last_beat_i;
  assign gained = !kept ? 0 : s_axis_tlast ? last_beat_i - taken_q + 1 : 1;
  assign delivered = valid_o && ready_i;
  assign expected = frame_q >> (delivered_q * DATA_BITS);

  always_ff @(posedge clk_i) begin
    last_beat_q <= last_beat_i;
    owed_q <= owed_q + gained - delivered;
    if (delivered) delivered_q <= delivered_q == last_beat_i ? '0 : delivered_q + 1'b1;
    if (opens) settings_q <= {s_axis_tid, s_axis_tuser};
    if (kept) begin
      frame_q <= (opens ? '0 : frame_q) | (s_axis_tdata << (taken_q * DATA_BITS));
      taken_q <= s_axis_tlast || fills ? '0 : taken_q + 1'b1;
      misframed_q <= s_axis_tlast != fills;
    end
    if (taken) surplus_q <= !s_axis_tlast && (surplus_q || fills);
    if (!rst_ni) {owed_q, taken_q, delivered_q, surplus_q} <= '0;
  end

  initial assume (!rst_ni);

  always @* begin
    assume (last_beat_i < BEATS);
    if (rst_ni) begin
      if (!idle_o) assume (last_beat_i == last_beat_q);

      offers_what_is_owed : assert (valid_o == (owed_q != 0));
      if (valid_o)
        right_beat : assert (data_o == expected && last_o == (delivered_q == last_beat_i));
      if (valid_o && last_o)
        right_settings : assert (settings == settings_q && framing_error_o == misframed_q);
      if (kept) right_arrival : assert (arriving == (opens ? s_axis_tuser : settings_q[8:0]));
      if (opens) opens_when_free : assert (!hold_i && owed_q == delivered);
      // Full rate, and a hold never stops a packet that has begun.
      if (surplus_q || (owed_q == delivered && (taken_q != 0 || !hold_i)))
        takes_input : assert (s_axis_tready);
      idle_between_frames : assert (idle_o == (owed_q == 0 && taken_q == 0));

      if (delivered && last_o && last_beat_i == BEATS - 1) begin
        back_to_back : cover (opens && !framing_error_o);
        long_packet : cover (surplus_q && taken && s_axis_tlast);
      end
    end
  end

  generate
    if (BEATS > 1) begin : g_short
      always @*
        short_packet :
        cover (rst_ni && delivered && last_o && framing_error_o && !surplus_q);
    end
  endgenerate

`ifdef LEMMAS
  (* hierconn *) wire [BeatBits-1:0] \u_dut.beat_q ;
  (* hierconn *) wire \u_dut.padding_q , \u_dut.dropping_q ;
  logic [BeatBits:0] emitted;

  assign emitted = delivered_q + valid_o;

  always @* begin
    if (rst_ni) begin
      assert (\u_dut.dropping_q == surplus_q && \u_dut.padding_q == (owed_q > 1));
      assert (\u_dut.beat_q == (valid_o && last_o ? 0 : emitted));
      assert (delivered_q <= last_beat_i && \u_dut.beat_q <= last_beat_i);
      assert (taken_q == (owed_q > 1 ? 0 : \u_dut.beat_q ));
      if (surplus_q) assert (\u_dut.beat_q == 0);
      if (owed_q > 1) assert (delivered_q + owed_q == last_beat_i + 1 && misframed_q);
      if (!idle_o) assert (settings == settings_q && frame_q >> (emitted * DATA_BITS) == 0);
    end
  end
`endif
endmodule

`default_nettype wire
