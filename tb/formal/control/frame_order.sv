`default_nettype none

// Frames leave once each, whole and in order. The solver picks any one frame to watch, and the tag
// of a frame says whether it comes before that one, is that one, or comes after it. So a frame that
// is lost, repeated or overtaken shows as a tag out of order. Counting frames would slow the solver.
module frame_order (
    input wire clk_i,
    input wire rst_ni,
    input wire opens_i,  // a frame begins to enter
    output logic picks_o,  // it is the watched one
    output logic [7:0] id_o,  // its tag
    input wire m_axis_tvalid,
    input wire m_axis_tready,
    input wire m_axis_tlast,
    input wire [7:0] m_axis_tid,
    output logic leaving_o,  // the beat on the output is of the watched frame
    output logic owed_o  // that frame is between its first beat in and its last beat out
);
  localparam logic [7:0] Before = 8'h00, Watched = 8'h55, After = 8'hFF;

  // It can mean yes or no in any cycle. Its width only loads the dice for random traces.
  (* anyseq *) logic [1:0] dice;
  logic picked_q, preceded_q, begun_q, left_q, closes;

  assign picks_o = dice == '0 && !picked_q;
  assign id_o = picks_o ? Watched : picked_q ? After : Before;
  assign leaving_o = m_axis_tid == Watched;
  assign owed_o = picked_q && !left_q;
  assign closes = m_axis_tvalid && m_axis_tready && m_axis_tlast;

  always_ff @(posedge clk_i) begin
    if (opens_i && !picked_q) {picked_q, preceded_q} <= {picks_o, preceded_q || !picks_o};
    if (m_axis_tvalid && m_axis_tready && leaving_o) {begun_q, left_q} <= {1'b1, m_axis_tlast};
    if (!rst_ni) {picked_q, preceded_q, begun_q, left_q} <= '0;
  end

  always @* begin
    if (rst_ni && m_axis_tvalid) begin
      none_invented : assert (leaving_o ? owed_o : m_axis_tid == After || preceded_q);
      if (!leaving_o)
        in_order : assert (m_axis_tid == (left_q ? After : Before) && begun_q == left_q);

      overlapped : cover (closes && owed_o && !leaving_o);
      followed : cover (closes && left_q);
    end
  end
endmodule

`default_nettype wire
