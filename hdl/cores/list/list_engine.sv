`default_nettype none

// Decodes one frame at a time, from memories of its own.
//
//   sequencer -> variable node -> check node -+-> replies --> (variable node)
//                  ^ channel                  +-> decision -> decisions -> syndrome -> control
module list_engine #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int N = 9,
    parameter int WIDTH = 6,  // of a cost
    parameter int SIZE_BITS = 5,
    parameter int SCALE = 16,
    parameter int OFFSET = 0,
    parameter int MESSAGE_ENTRIES = 4,
    parameter int REPLY_ENTRIES = 4,
    parameter int CANDIDATES = 12,
    parameter int EDGES = 12,
    parameter int DEGREE = 2,
    parameter int REPLIES = 1,  // the most that a message adds up
    parameter int SLOTS = 9,
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter EDGE_FILE = "",
    parameter EDGE_TABLE = 0
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    input  wire  clk_i,
    input  wire  rst_ni,
    output logic table_intact_o,

    // Loading, only while idle. The settings come with the last column.
    input wire load_i,
    input wire [$clog2(N)-1:0] load_column_i,
    input wire [list_pkg::channel_bits(M, SIZE_BITS)-1:0] channel_i,
    input wire load_last_i,
    input wire [nbldpc_pkg::IterationBits-1:0] limit_i,
    input wire early_stop_i,
    input wire [$clog2(EDGES)-1:0] first_edge_i,
    input wire [$clog2(EDGES)-1:0] last_edge_i,

    // The result, until it is released.
    output logic finished_o,
    output logic valid_o,
    output logic [nbldpc_pkg::IterationBits-1:0] iterations_o,
    input wire [$clog2(N)-1:0] result_column_i,
    output logic [M-1:0] decision_o,  // a cycle later
    input wire release_i
);
  localparam int ColumnBits = $clog2(N);
  localparam int EdgeBits = $clog2(EDGES);
  localparam int SlotBits = nbldpc_pkg::index_bits(SLOTS);
  localparam int CountBits = $clog2(REPLIES + 1);
  localparam int PlaceBits = $clog2(REPLY_ENTRIES);
  localparam int ChannelBits = list_pkg::channel_bits(M, SIZE_BITS);
  localparam int TableBits = 1 + 2 + 2 * CountBits + SlotBits + M + ColumnBits;
  localparam logic [2047:0] Inverses = list_pkg::inverses(M, gf_pkg::powers(M, POLYNOMIAL));

  logic [EdgeBits-1:0] first_edge_q, last_edge_q;
  logic running, commit, row_done, proceed, begun, row_left;

  always_ff @(posedge clk_i) if (load_i) {first_edge_q, last_edge_q} <= {first_edge_i, last_edge_i};

  // The table of edges. The sequencer takes one cycle of it for each edge, and the test the rest.
  logic [TableBits-1:0] table_entry;
  logic [EdgeBits-1:0] fetch_edge, test_edge;
  logic [ColumnBits-1:0] table_column_q;
  logic [  SlotBits-1:0] table_slot_q;
  logic [CountBits-1:0] others_q, earlier_q;
  logic [M-1:0] table_coefficient_q;
  logic [  1:0] lead_q;
  logic fetch, table_row_ends_q;

  checked_rom #(
      .WIDTH(TableBits),
      .DEPTH(EDGES),
      .MARK (TableBits'(1) << (TableBits - 1)),  // the last edge ends a row
      .FILE (EDGE_FILE),
      .DATA (EDGE_TABLE)
  ) u_edges (
      .clk_i,
      .rst_ni,
      .address_i(fetch ? fetch_edge : test_edge),
      .entry_o  (table_entry),
      .intact_o (table_intact_o)
  );

  always_ff @(posedge clk_i) begin
    {table_row_ends_q, lead_q, earlier_q, others_q, table_slot_q, table_coefficient_q, table_column_q} <=
        table_entry;
  end

  // Messages.
  logic [ChannelBits-1:0] channel;
  logic [ColumnBits-1:0] pass_column, message_column;
  logic [SlotBits-1:0] read_slot, pass_slot, message_slot;
  logic [PlaceBits-1:0] last_place;
  logic [WIDTH+M-1:0] stored_entry, message;
  logic [WIDTH-1:0] stored_rest;
  logic [M-1:0] pass_coefficient, message_coefficient;
  logic pass_start, first_pass, last_pass, has_reply, pass_ends_row, pass_ends_iteration;
  logic message_start, message_ends_row, message_ends_iteration;

  list_sequencer #(
      .M(M),
      .CANDIDATES(CANDIDATES),
      .REPLIES(REPLIES),
      .EDGE_BITS(EdgeBits),
      .COLUMN_BITS(ColumnBits),
      .SLOT_BITS(SlotBits)
  ) u_sequencer (
      .clk_i,
      .rst_ni(running),
      .first_edge_i(first_edge_q),
      .last_edge_i(last_edge_q),
      .fetch_o(fetch),
      .edge_o(fetch_edge),
      .column_i(table_column_q),
      .coefficient_i(table_coefficient_q),
      .lead_i(lead_q),
      .row_ends_i(table_row_ends_q),
      .first_slot_i(table_slot_q),
      .others_i(others_q),
      .earlier_i(earlier_q),
      .row_left_i(row_left),
      .row_done_i(row_done),
      .start_o(pass_start),
      .first_pass_o(first_pass),
      .last_pass_o(last_pass),
      .has_reply_o(has_reply),
      .read_slot_o(read_slot),
      .write_slot_o(pass_slot),
      .column_o(pass_column),
      .coefficient_o(pass_coefficient),
      .row_ends_o(pass_ends_row),
      .iteration_ends_o(pass_ends_iteration)
  );

  message_memory #(
      .WIDTH(ChannelBits),
      .DEPTH(N)
  ) u_channel (
      .clk_i,
      .write_i(load_i),
      .write_address_i(load_column_i),
      .write_data_i(channel_i),
      .read_i(pass_start),
      .read_address_i(pass_column),
      .read_data_o(channel)
  );

  list_variable_node #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(WIDTH),
      .SIZE_BITS(SIZE_BITS),
      .MESSAGE_ENTRIES(MESSAGE_ENTRIES),
      .REPLY_ENTRIES(REPLY_ENTRIES),
      .CANDIDATES(CANDIDATES),
      .REPLIES(REPLIES),
      .TAG_BITS(2 + SlotBits + ColumnBits)
  ) u_variable (
      .clk_i,
      .rst_ni(running),
      .start_i(pass_start),
      .first_pass_i(first_pass),
      .last_pass_i(last_pass),
      .has_reply_i(has_reply),
      .coefficient_i(pass_coefficient),
      .tag_i({pass_ends_row, pass_ends_iteration, pass_slot, pass_column}),
      .channel_i(channel),
      .last_place_i(last_place),
      .rest_i(stored_rest),
      .entry_i(stored_entry),
      .start_o(message_start),
      .coefficient_o(message_coefficient),
      .tag_o({message_ends_row, message_ends_iteration, message_slot, message_column}),
      .message_o(message)
  );

  // Replies.
  logic [ColumnBits-1:0] reply_column;
  logic [  SlotBits-1:0] reply_slot;
  logic [ PlaceBits-1:0] reply_place;
  logic [WIDTH+M-1:0] answered, reply;
  logic [WIDTH-1:0] scaled, new_rest;
  logic [M-1:0] reply_coefficient, inverse_q;
  logic answer_start, reply_start, reply_valid, reply_done, reply_ends_row, edge_ends_iteration;
  logic row_ends_iteration_q, row_begins_q;

  list_check_node #(
      .M(M),
      .WIDTH(WIDTH),
      .ENTRIES(REPLY_ENTRIES),
      .CANDIDATES(CANDIDATES),
      .MESSAGE_ENTRIES(MESSAGE_ENTRIES),
      .DEGREE(DEGREE),
      .TAG_BITS(1 + SlotBits + ColumnBits + M)
  ) u_check (
      .clk_i,
      .rst_ni(running),
      .start_i(message_start),
      .row_ends_i(message_ends_row),
      .tag_i({message_ends_iteration, message_slot, message_column, message_coefficient}),
      .message_i(message),
      .row_left_o(row_left),
      .proceed_i(proceed),
      .begun_o(begun),
      .message_start_o(answer_start),
      .message_o(answered),
      .tag_o({edge_ends_iteration, reply_slot, reply_column, reply_coefficient}),
      .last_of_row_o(reply_ends_row),
      .start_o(reply_start),
      .valid_o(reply_valid),
      .place_o(reply_place),
      .entry_o(reply),
      .done_o(reply_done)
  );

  always_ff @(posedge clk_i) begin
    inverse_q <= Inverses[8*reply_coefficient+:M];
    // The last edge of an iteration is the first that its row answers.
    if (answer_start) row_begins_q <= reply_ends_row;
    if (answer_start && row_begins_q) row_ends_iteration_q <= edge_ends_iteration;
    if (!running) row_begins_q <= 1'b1;
  end

  list_replies #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(WIDTH),
      .ENTRIES(REPLY_ENTRIES),
      .SLOTS(SLOTS),
      .SCALE(SCALE),
      .OFFSET(OFFSET)
  ) u_replies (
      .clk_i,
      .rst_ni(running),
      .start_i(reply_start),
      .slot_i(reply_slot),
      .inverse_i(inverse_q),
      .valid_i(reply_valid),
      .place_i(reply_place),
      .entry_i(reply),
      .done_i(reply_done),
      .scaled_o(scaled),
      .new_rest_o(new_rest),
      .read_i(pass_start),
      .read_slot_i(read_slot),
      .last_place_o(last_place),
      .rest_o(stored_rest),
      .entry_o(stored_entry)
  );

  // Decisions.
  logic [ColumnBits-1:0] decided_column;
  logic [M-1:0] decision;
  logic decided, decision_ends_row, decision_ends_iteration, test, testing, tested, satisfied;

  assign row_done = commit && decision_ends_row;

  list_decision #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(WIDTH),
      .ENTRIES(MESSAGE_ENTRIES),
      .TAG_BITS(2 + ColumnBits)
  ) u_decision (
      .clk_i,
      .rst_ni(running),
      .message_i(answered),
      .start_i(reply_start),
      .tag_i({reply_ends_row, row_ends_iteration_q, reply_column}),
      .inverse_i(inverse_q),
      .valid_i(reply_valid),
      .symbol_i(reply[M-1:0]),
      .done_i(reply_done),
      .scaled_i(scaled),
      .rest_i(new_rest),
      .decided_o(decided),
      .decision_o(decision),
      .tag_o({decision_ends_row, decision_ends_iteration, decided_column})
  );

  message_memory #(
      .WIDTH(M),
      .DEPTH(N)
  ) u_decisions (
      .clk_i,
      .write_i(load_i || commit),
      .write_address_i(running ? decided_column : load_column_i),
      .write_data_i(running ? decision : channel_i[M-1:0]),
      .read_i(testing || finished_o),
      .read_address_i(running ? table_column_q : result_column_i),
      .read_data_o(decision_o)
  );

  list_syndrome #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .EDGE_BITS(EdgeBits)
  ) u_syndrome (
      .clk_i,
      .rst_ni(running),
      .first_edge_i(first_edge_q),
      .last_edge_i(last_edge_q),
      .start_i(test),
      .busy_o(testing),
      .done_o(tested),
      .satisfied_o(satisfied),
      .table_free_i(!fetch),
      .edge_o(test_edge),
      .coefficient_i(table_coefficient_q),
      .row_begins_i(32'(lead_q) != list_pkg::InsideRow),
      .decision_i(decision_o)
  );

  list_control u_control (
      .start_i(load_i && load_last_i),
      .running_o(running),
      .proceed_o(proceed),
      .begun_i(begun),
      .decided_i(decided),
      .row_ends_i(decision_ends_row),
      .iteration_ends_i(decision_ends_iteration),
      .commit_o(commit),
      .test_o(test),
      .testing_i(testing),
      .tested_i(tested),
      .satisfied_i(satisfied),
      .*
  );
endmodule

`default_nettype wire
