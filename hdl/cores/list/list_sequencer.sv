`default_nettype none

// Walks a code's edges, round and round, and starts a pass of the variable node for each reply that
// an edge's message adds up.
//
// A column of degree d keeps d - 1 replies, in slots that it fills in turn: the reply that a new one
// replaces is that of the column's next edge, which no message will need again.
module list_sequencer #(
    parameter int M = 6,
    parameter int CANDIDATES = 32,
    parameter int REPLIES = 1,  // the most that a message adds up
    parameter int EDGE_BITS = 4,
    parameter int COLUMN_BITS = 4,
    parameter int SLOT_BITS = 4
) (
    input wire clk_i,
    input wire rst_ni,  // low between frames
    input wire [EDGE_BITS-1:0] first_edge_i,  // from the last cycle of the reset
    input wire [EDGE_BITS-1:0] last_edge_i,

    // The table, whose entry comes two cycles after fetch_o.
    output logic fetch_o,
    output logic [EDGE_BITS-1:0] edge_o,
    input wire [COLUMN_BITS-1:0] column_i,
    input wire [M-1:0] coefficient_i,
    // On a row's first edge: how many of the rows just before it share no column with it, up to 2.
    input wire [1:0] lead_i,
    input wire row_ends_i,
    input wire [SLOT_BITS-1:0] first_slot_i,
    input wire [$clog2(REPLIES+1)-1:0] others_i,  // the column's other edges
    input wire [$clog2(REPLIES+1)-1:0] earlier_i,  // those of them that come before this one

    input wire row_left_i,  // the check node's buffer
    input wire row_done_i,

    // A pass. The rest holds from one start to the next.
    output logic start_o,
    output logic first_pass_o,
    output logic last_pass_o,
    output logic has_reply_o,
    output logic [SLOT_BITS-1:0] read_slot_o,
    output logic [SLOT_BITS-1:0] write_slot_o,
    output logic [COLUMN_BITS-1:0] column_o,
    output logic [M-1:0] coefficient_o,
    output logic row_ends_o,
    output logic iteration_ends_o
);
  localparam int Period = list_pkg::period(CANDIDATES);
  localparam int CountBits = $clog2(REPLIES + 1);

  logic [COLUMN_BITS-1:0] column_q;
  logic [SLOT_BITS-1:0] first_slot_q;
  logic [M-1:0] coefficient_q;
  logic [CountBits-1:0] others_q, earlier_q, replies_q, pass_q, turn_q;
  logic [CountBits:0] turn;
  logic [$clog2(Period)-1:0] pause_q;
  logic [1:0] lead_q, buffered_q, in_flight_q;
  // The entry is still in the table's memory after one cycle.
  // verilator lint_off UNUSEDSIGNAL
  logic [4:1] fetched;
  // verilator lint_on UNUSEDSIGNAL
  logic begun_q, ready_q, row_ends_q, first_iteration_q, opens_row, last_pass, launch, wraps;

  // Entry d is the number of whole iterations, modulo d.
  logic [(REPLIES+1)*CountBits-1:0] iterations_modulo;

  assign iterations_modulo[2*CountBits-1:0] = '0;

  genvar d;
  generate
    for (d = 2; d <= REPLIES; d = d + 1) begin : g_modulo
      logic [CountBits-1:0] count_q;

      assign iterations_modulo[d*CountBits+:CountBits] = count_q;

      always_ff @(posedge clk_i) begin
        if (launch && last_pass && wraps) count_q <= 32'(count_q) == d - 1 ? '0 : count_q + 1'b1;
        if (!rst_ni) count_q <= '0;
      end
    end
  endgenerate

  list_pulses #(
      .CYCLES(4)
  ) u_fetched (
      .pulse_i  (fetch_o),
      .delayed_o(fetched),
      .*
  );

  assign turn = {1'b0, iterations_modulo[others_q*CountBits+:CountBits]} + earlier_q;
  assign opens_row = pass_q == '0 && 32'(lead_q) != list_pkg::InsideRow;
  assign last_pass = REPLIES == 1 || {1'b0, pass_q} + 1'b1 >= {1'b0, replies_q};
  assign wraps = edge_o == last_edge_i;
  assign launch = ready_q && pause_q == '0 && (!opens_row || (in_flight_q <= lead_q && !buffered_q[1]));

  always_ff @(posedge clk_i) begin
    begun_q <= 1'b1;
    fetch_o <= !begun_q || (launch && last_pass);
    if (fetched[2]) begin
      {column_q, coefficient_q, lead_q, row_ends_q} <= {
        column_i, coefficient_i, lead_i, row_ends_i
      };
      {first_slot_q, others_q, earlier_q} <= {first_slot_i, others_i, earlier_i};
    end
    if (fetched[3]) begin
      replies_q <= first_iteration_q ? earlier_q : others_q;
      turn_q <= REPLIES == 1 ? '0 : CountBits'(turn >= {1'b0, others_q} ? turn - others_q : turn);
    end
    if (fetched[4]) ready_q <= 1'b1;

    start_o <= launch;
    if (pause_q != '0) pause_q <= $clog2(Period)'({list_pkg::minus_one(8'(pause_q))});
    if (launch) begin
      pause_q <= $clog2(Period)'(Period - 1);
      pass_q <= last_pass ? '0 : pass_q + 1'b1;
      {first_pass_o, last_pass_o, has_reply_o} <= {pass_q == '0, last_pass, replies_q != '0};
      read_slot_o <= first_slot_q + SLOT_BITS'(pass_q);
      write_slot_o <= first_slot_q + SLOT_BITS'(turn_q);
      {column_o, coefficient_o, row_ends_o, iteration_ends_o} <= {
        column_q, coefficient_q, row_ends_q, wraps
      };
      if (last_pass) begin
        ready_q <= 1'b0;
        edge_o  <= wraps ? first_edge_i : edge_o + 1'b1;
        if (wraps) first_iteration_q <= 1'b0;
      end
    end
    buffered_q  <= buffered_q + 2'(launch && opens_row) - 2'(row_left_i);
    in_flight_q <= in_flight_q + 2'(launch && opens_row) - 2'(row_done_i);

    if (!rst_ni) begin
      {begun_q, fetch_o, ready_q, start_o, pause_q, pass_q, buffered_q, in_flight_q} <= '0;
      {edge_o, first_iteration_q} <= {first_edge_i, 1'b1};
    end
  end
endmodule

`default_nettype wire
