`default_nettype none

// Holds one word. It stores a message in the first places, lets encoder_steps make the codeword of
// it, and sends that out. No count comes from the table, so a bad table cannot make it hang.
module encoder_engine #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int N = 9,
    parameter int STEPS = 12,
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter STEP_FILE = "steps.hex",
    parameter STEP_TABLE = 0
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    input wire clk_i,
    input wire rst_ni,

    input wire valid_i,
    output logic ready_o,
    input wire [M-1:0] symbol_i,
    input wire last_i,
    // These come with the last symbol.
    input wire [nbldpc_pkg::IdBits-1:0] id_i,
    input wire framing_error_i,
    input wire known_i,  // the frame names a code that the table has
    input wire [nbldpc_pkg::index_bits(N)-1:0] last_column_i,
    input wire [nbldpc_pkg::index_bits(STEPS)-1:0] first_step_i,
    input wire [nbldpc_pkg::index_bits(STEPS)-1:0] last_step_i,

    output logic valid_o,
    input wire ready_i,
    output logic [M-1:0] symbol_o,
    output logic last_o,
    output logic [nbldpc_pkg::IdBits-1:0] id_o,
    output logic [nbldpc_pkg::StatusBits-1:0] status_o
);
  localparam int ColumnBits = nbldpc_pkg::index_bits(N);

  typedef enum logic [1:0] {
    Storing,
    Solving,
    Sending
  } phase_e;

  phase_e phase_q;
  logic [ColumnBits-1:0] place_q, last_column_q, step_column, sum_column, sent_column;
  logic [nbldpc_pkg::IdBits-1:0] id_q;
  logic [nbldpc_pkg::StatusBits-1:0] status;
  logic [M-1:0] stored, sum;
  logic [7:0] sent_byte;
  logic taken, whole, sum_ready, solved, solved_q, sent, intact, known_q, framing_error_q;
  logic unused_high_bits;

  assign ready_o = phase_q == Storing;
  assign taken = valid_i && ready_o;
  assign whole = taken && last_i;
  assign symbol_o = sent_byte[M-1:0];
  assign unused_high_bits = ^sent_byte;

  always @* begin
    status = '0;
    status[nbldpc_pkg::StatusValid] = known_q && intact;
    status[nbldpc_pkg::StatusFramingError] = framing_error_q || !known_q;
  end

  message_memory #(
      .WIDTH(M),
      .DEPTH(N)
  ) u_word (
      .clk_i,
      .write_i(taken || sum_ready),
      .write_address_i(ready_o ? place_q : sum_column),
      .write_data_i(ready_o ? symbol_i : sum),
      .read_i(1'b1),
      .read_address_i(phase_q == Sending ? sent_column : step_column),
      .read_data_o(stored)
  );

  encoder_steps #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .N(N),
      .STEPS(STEPS),
      .STEP_FILE(STEP_FILE),
      .STEP_TABLE(STEP_TABLE)
  ) u_steps (
      .clk_i,
      .rst_ni,
      .start_i(whole),
      .first_step_i,
      .last_step_i,
      .read_column_o(step_column),
      .symbol_i(stored),
      .write_o(sum_ready),
      .write_column_o(sum_column),
      .sum_o(sum),
      .done_o(solved),
      .intact_o(intact)
  );

  frame_output #(
      .M(M),
      .LANES(1),
      .WORDS(N)
  ) u_output (
      .clk_i,
      .rst_ni,
      .last_word_i(last_column_q),
      .start_i(solved_q),
      .id_i(id_q),
      .status_i(status),
      .done_o(sent),
      .word_o(sent_column),
      .decisions_i(intact ? stored : '0),
      .m_axis_tvalid(valid_o),
      .m_axis_tready(ready_i),
      .m_axis_tdata(sent_byte),
      .m_axis_tlast(last_o),
      .m_axis_tid(id_o),
      .m_axis_tuser(status_o)
  );

  always_ff @(posedge clk_i) begin
    solved_q <= solved;
    if (taken) place_q <= last_i ? '0 : place_q + 1'b1;
    if (whole) begin
      {id_q, framing_error_q, known_q} <= {id_i, framing_error_i, known_i};
      last_column_q <= last_column_i;
      phase_q <= Solving;
    end
    if (solved) phase_q <= Sending;
    if (sent) phase_q <= Storing;

    if (!rst_ni) begin
      phase_q  <= Storing;
      place_q  <= '0;
      solved_q <= 1'b0;
    end
  end
endmodule

`default_nettype wire
