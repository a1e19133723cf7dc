`default_nettype none

// A generated encoder and decoder of one code, side by side. The bench is the channel between them.
module link_harness #(
    parameter int M = 2
) (
    input wire clk_i,
    input wire rst_ni,

    // Messages in, and their words out. Under Verilator, a bench can drive only ports so named.
    input wire s_axis_message_tvalid,
    output logic s_axis_message_tready,
    input wire [7:0] s_axis_message_tdata,
    input wire s_axis_message_tlast,
    input wire [7:0] s_axis_message_tid,
    output logic m_axis_word_tvalid,
    input wire m_axis_word_tready,
    output logic [7:0] m_axis_word_tdata,
    output logic m_axis_word_tlast,
    output logic [7:0] m_axis_word_tid,
    output logic [9:0] m_axis_word_tuser,

    // The decoder's streams.
    input wire s_axis_tvalid,
    output logic s_axis_tready,
    input wire [M*8-1:0] s_axis_tdata,
    input wire s_axis_tlast,
    input wire [7:0] s_axis_tid,
    input wire [8:0] s_axis_tuser,
    output logic m_axis_tvalid,
    input wire m_axis_tready,
    output logic [7:0] m_axis_tdata,
    output logic m_axis_tlast,
    output logic [7:0] m_axis_tid,
    output logic [9:0] m_axis_tuser
);
  nbldpc_encoder u_encoder (
      .clk_i,
      .rst_ni,
      .s_axis_tvalid(s_axis_message_tvalid),
      .s_axis_tready(s_axis_message_tready),
      .s_axis_tdata(s_axis_message_tdata),
      .s_axis_tlast(s_axis_message_tlast),
      .s_axis_tid(s_axis_message_tid),
      .m_axis_tvalid(m_axis_word_tvalid),
      .m_axis_tready(m_axis_word_tready),
      .m_axis_tdata(m_axis_word_tdata),
      .m_axis_tlast(m_axis_word_tlast),
      .m_axis_tid(m_axis_word_tid),
      .m_axis_tuser(m_axis_word_tuser)
  );

  nbldpc_decoder u_decoder (.*);
endmodule

`default_nettype wire
