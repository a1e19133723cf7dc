`default_nettype none

// No word is marked valid by a core whose tables are not intact: see checked_rom.
module status_guard (
    input wire clk_i,
    input wire rst_ni,
    input wire intact_i,  // may change with a reload
    input wire [nbldpc_pkg::StatusBits-1:0] status_i,
    input wire m_axis_tvalid,
    input wire m_axis_tready,
    input wire m_axis_tlast,
    output logic [nbldpc_pkg::StatusBits-1:0] m_axis_tuser
);
  logic leaving_q, intact_q, intact;

  // All beats of a frame have the status of its first.
  assign intact = leaving_q ? intact_q : intact_i;

  always @* begin
    m_axis_tuser = status_i;
    m_axis_tuser[nbldpc_pkg::StatusValid] = status_i[nbldpc_pkg::StatusValid] && intact;
  end

  always_ff @(posedge clk_i) begin
    intact_q <= intact;
    if (m_axis_tvalid) leaving_q <= !(m_axis_tready && m_axis_tlast);
    if (!rst_ni) leaving_q <= 1'b0;
  end
endmodule

`default_nettype wire
