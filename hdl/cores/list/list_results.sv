`default_nettype none

// Gives each frame an engine, and puts the results back in order. A frame has a ticket from before
// its first symbol until its word has left. An engine that finishes is emptied at once into the
// ticket's place in a buffer, so a slow frame holds up no other engine.
module list_results #(
    parameter int M = 2,
    parameter int N = 9,
    parameter int ENGINES = 1
) (
    input wire clk_i,
    input wire rst_ni,

    output logic [ENGINES-1:0] loading_o,  // the engine for the next frame, if any is free
    // That frame's last symbol has been taken. The rest comes with it.
    input wire loaded_i,
    input wire [$clog2(N)-1:0] last_column_i,
    input wire [nbldpc_pkg::IdBits-1:0] id_i,
    input wire framing_error_i,
    input wire void_i,  // the word is not valid, whatever the engine finds

    input wire [ENGINES-1:0] finished_i,
    input wire [ENGINES-1:0] valid_i,
    input wire [ENGINES*nbldpc_pkg::IterationBits-1:0] iterations_i,
    output logic [$clog2(N)-1:0] column_o,
    input wire [ENGINES*M-1:0] decisions_i,  // a cycle later
    output logic [ENGINES-1:0] release_o,

    output logic m_axis_tvalid,
    input wire m_axis_tready,
    output logic [7:0] m_axis_tdata,
    output logic m_axis_tlast,
    output logic [nbldpc_pkg::IdBits-1:0] m_axis_tid,
    output logic [nbldpc_pkg::StatusBits-1:0] m_axis_tuser
);
  localparam int ColumnBits = $clog2(N);
  localparam int TicketBits = $clog2(2 * ENGINES);
  localparam int Tickets = 2 ** TicketBits;
  localparam int IdBits = nbldpc_pkg::IdBits;
  localparam int IterationBits = nbldpc_pkg::IterationBits;

  // With a bit more than a ticket, so that all in use differs from none.
  logic [TicketBits:0] issued_q, sent_q;
  logic [ENGINES-1:0] busy_q, emptying_q;
  logic [ENGINES*TicketBits-1:0] tickets_q;
  logic [ENGINES*ColumnBits-1:0] last_columns_q;
  logic [Tickets-1:0] whole_q;

  // Of the engine that is being emptied.
  logic [TicketBits-1:0] ticket, ticket_q;
  logic [ColumnBits-1:0] last_column, last_column_q, read_column_q, write_column_q;
  logic [IterationBits:0] outcome;
  logic [M-1:0] decision, decision_q;
  logic [2:1] copied_q;
  logic chosen_q, copying_q, write_last_q, read_last_q;

  always @* begin
    {ticket, last_column, outcome, decision} = '0;
    for (int e = 0; e < ENGINES; e++) begin
      if (ENGINES == 1 || emptying_q[e]) begin
        ticket |= tickets_q[e*TicketBits+:TicketBits];
        last_column |= last_columns_q[e*ColumnBits+:ColumnBits];
        outcome |= {valid_i[e], iterations_i[e*IterationBits+:IterationBits]};
        decision |= decisions_i[e*M+:M];
      end
    end
  end

  // Of the frame that leaves.
  logic [ColumnBits-1:0] sent_last_column, sent_column;
  logic [IdBits-1:0] id;
  logic [IterationBits-1:0] iterations;
  logic [TicketBits-1:0] head;
  logic [M-1:0] symbol;
  logic framing_error, is_void, valid, sending_q, send, sent, choose, emptied;

  assign head = sent_q[TicketBits-1:0];
  assign send = whole_q[head] && !sending_q;
  assign choose = emptying_q == '0 && finished_i != '0;
  assign emptied = copied_q[2] && write_last_q;
  assign release_o = emptied ? emptying_q : '0;

  always_ff @(posedge clk_i) begin
    // x & -x is the lowest bit of x.
    if (loading_o == '0 && (issued_q ^ sent_q) != (TicketBits + 1)'(Tickets))
      loading_o <= ~busy_q & (busy_q + 1'b1);
    if (loaded_i) {loading_o, issued_q} <= {ENGINES'(0), issued_q + 1'b1};
    busy_q <= (busy_q | (loaded_i ? loading_o : '0)) & ~release_o;
    for (int e = 0; e < ENGINES; e++) begin
      if (loading_o[e]) begin
        tickets_q[e*TicketBits+:TicketBits] <= issued_q[TicketBits-1:0];
        last_columns_q[e*ColumnBits+:ColumnBits] <= last_column_i;
      end
    end

    chosen_q <= choose;
    if (choose) emptying_q <= finished_i & -finished_i;
    if (chosen_q) {copying_q, ticket_q, last_column_q} <= {1'b1, ticket, last_column};
    column_o <= copying_q && column_o != last_column_q ? column_o + 1'b1 : '0;
    if (copying_q && column_o == last_column_q) copying_q <= 1'b0;
    {copied_q, decision_q} <= {copied_q[1], copying_q, decision};
    {write_last_q, read_last_q} <= {read_last_q, column_o == last_column_q};
    {write_column_q, read_column_q} <= {read_column_q, column_o};
    if (emptied) emptying_q <= '0;

    if (send) sending_q <= 1'b1;
    if (sent) {sending_q, sent_q} <= {1'b0, sent_q + 1'b1};
    whole_q <= (whole_q | (emptied ? Tickets'(1) << ticket_q : '0)) & ~(Tickets'(sent) << head);

    if (!rst_ni) begin
      {loading_o, busy_q, emptying_q, issued_q, sent_q, whole_q} <= '0;
      {chosen_q, copying_q, copied_q, sending_q} <= '0;
    end
  end

  list_ram #(
      .WIDTH(2 + IdBits + ColumnBits),
      .ADDRESS_BITS(TicketBits)
  ) u_frames (
      .clk_i,
      .write_i(loaded_i),
      .write_address_i(issued_q[TicketBits-1:0]),
      .write_data_i({void_i, framing_error_i, id_i, last_column_i}),
      .read_address_i(head),
      .read_data_o({is_void, framing_error, id, sent_last_column})
  );

  list_ram #(
      .WIDTH(1 + IterationBits),
      .ADDRESS_BITS(TicketBits)
  ) u_outcomes (
      .clk_i,
      .write_i(emptied),
      .write_address_i(ticket_q),
      .write_data_i(outcome),
      .read_address_i(head),
      .read_data_o({valid, iterations})
  );

  message_memory #(
      .WIDTH(M),
      .DEPTH(N * Tickets)
  ) u_words (
      .clk_i,
      .write_i(copied_q[2]),
      .write_address_i({write_column_q, ticket_q}),
      .write_data_i(decision_q),
      .read_i(1'b1),
      .read_address_i({sent_column, head}),
      .read_data_o(symbol)
  );

  // frame_output compares its column with the last in every cycle, so that comes from a register.
  logic [ColumnBits-1:0] sent_last_column_q;
  logic send_q;

  always_ff @(posedge clk_i) {send_q, sent_last_column_q} <= {send && rst_ni, sent_last_column};

  frame_output #(
      .M(M),
      .LANES(1),
      .WORDS(N)
  ) u_output (
      .last_word_i(sent_last_column_q),
      .start_i(send_q),
      .id_i(id),
      .status_i({framing_error, valid && !is_void, iterations}),
      .done_o(sent),
      .word_o(sent_column),
      .decisions_i(symbol),
      .*
  );
endmodule

`default_nettype wire
