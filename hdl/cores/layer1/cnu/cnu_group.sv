`default_nettype none

// The edges that one section of layer1_cnu works through: their buffers, the choice of the one that
// a step needs, and their replies. Each port names its stage (cnu_sequencer).
//
// From the third place on, an edge has a memory. It first holds the product of the edges before it,
// and then its reply.
module cnu_group #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int MESSAGE_BITS = 5,
    parameter int POSTERIOR_BITS = 7,
    parameter int NM = 2 ** M,
    parameter int EDGES = 2,
    parameter int PLACE_BITS = 1,
    parameter int ENTRIES = 1  // in a word of those memories
) (
    input wire clk_i,
    // The messages that arrive: see extrinsic_buffer.
    input wire [EDGES*(POSTERIOR_BITS+1)*LANES-1:0] sums_i,
    input wire write_i,
    input wire [M-1:0] write_entry_i,
    input wire write_last_i,
    input wire [EDGES-1:0] active_i,  // held through a layer
    // Element t of each belongs to the entry at stage t. What is used depends on the parameters.
    // verilator lint_off UNUSEDSIGNAL
    input wire [3:0][layer1_cnu_pkg::StepBits-1:0] step_i,
    input wire [3:0][PLACE_BITS-1:0] place_i,
    input wire [3:0][M-1:0] entry_i,
    output logic [MESSAGE_BITS*LANES-1:0] cost_o,  // 2: of the step's edge
    output logic [M*LANES-1:0] symbol_o,  // 2: its symbol, in a list
    output logic [ENTRIES*MESSAGE_BITS*LANES-1:0] before_o,  // 2: the product of the edges before
    input wire [ENTRIES*MESSAGE_BITS*LANES-1:0] before_i,  // 3: from the section that forms it
    input wire [ENTRIES*MESSAGE_BITS*LANES-1:0] merged_i,  // 3: from the section that answers
    // verilator lint_on UNUSEDSIGNAL
    input wire [MESSAGE_BITS*LANES-1:0] product_i,  // 3: likewise
    output logic [EDGES*POSTERIOR_BITS*LANES-1:0] extrinsics_o,  // 4, in an Answer
    output logic [EDGES*MESSAGE_BITS*LANES-1:0] replies_o
);
  localparam int Q = 2 ** M;
  localparam logic Truncating = NM < Q;
  localparam int Entry = MESSAGE_BITS * LANES;
  localparam int Extrinsic = POSTERIOR_BITS * LANES;
  localparam int Sum = Extrinsic + LANES;

  logic [2:0] answering;
  logic reading, listing;
  logic [M-1:0] read_entry;
  logic [2:1][PLACE_BITS-1:0] chosen;  // the edge whose own message the step takes
  logic [EDGES*M*LANES-1:0] symbols;
  logic [EDGES*Entry-1:0] messages;
  logic [EDGES*ENTRIES*Entry-1:0] words;
  logic [M*LANES-1:0] symbol;
  logic [Entry-1:0] absent;

  genvar t, place;
  generate
    for (t = 0; t < 3; t++) begin : g_stage
      assign answering[t] = step_i[t] == layer1_cnu_pkg::Answer;
    end
  endgenerate

  assign reading = answering[2] || (!Truncating && step_i[0] != layer1_cnu_pkg::Idle && !answering[0]);
  assign read_entry = answering[2] ? entry_i[2] : entry_i[0];
  assign listing = step_i[1] != layer1_cnu_pkg::Idle && !answering[1];
  assign chosen[1] = step_i[1] == layer1_cnu_pkg::Merge ? '0 : place_i[1];
  assign chosen[2] = step_i[2] == layer1_cnu_pkg::Merge ? '0 : place_i[2];

  generate
    for (place = 0; place < EDGES; place++) begin : g_edge
      logic [ENTRIES*Entry-1:0] word;
      logic turning;

      // A step that is longer than the list meets its last entry again, which changes nothing.
      assign turning = listing && 32'(chosen[1]) == place && 32'(entry_i[1]) < NM;

      extrinsic_buffer #(
          .M(M),
          .LANES(LANES),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .NM(NM)
      ) u_buffer (
          .clk_i,
          .sum_i(sums_i[place*Sum+:Sum]),
          .write_i,
          .write_entry_i,
          .last_i(write_last_i),
          .read_i(reading),
          .read_entry_i(read_entry),
          .listing_i(listing),
          .turn_i(turning),
          .symbol_o(symbols[place*M*LANES+:M*LANES]),
          .extrinsic_o(extrinsics_o[place*Extrinsic+:Extrinsic])
      );
      lanes_clip #(
          .LANES(LANES),
          .IN_WIDTH(POSTERIOR_BITS),
          .OUT_WIDTH(MESSAGE_BITS)
      ) u_clip (
          .value_i  (extrinsics_o[place*Extrinsic+:Extrinsic]),
          .clipped_o(messages[place*Entry+:Entry])
      );

      if (place == 0) begin : g_first
        assign word = {ENTRIES{product_i}};
      end else if (place == 1) begin : g_second
        assign word = merged_i;
      end else begin : g_later
        localparam int AddressBits = $clog2(Q / ENTRIES);
        // With whole messages, a reply leaves its section during the step of the place before.
        localparam int Leaves = Truncating ? place : place - 1;

        logic forming, answering_here, answered_q, answered;
        logic [AddressBits-1:0] read_address;

        assign forming = step_i[3] == layer1_cnu_pkg::Forward && 32'(place_i[3]) == place;
        assign answering_here = step_i[3] == layer1_cnu_pkg::Backward && 32'(place_i[3]) == Leaves;
        assign answered = ENTRIES > 1 ? answered_q : answering_here;
        assign read_address = answering[2] ? AddressBits'(entry_i[2] / M'(ENTRIES)) : AddressBits'(entry_i[1]);

        // With several entries a word, it leaves a cycle late: see truncated_section.
        always_ff @(posedge clk_i) answered_q <= answering_here;

        message_memory #(
            .WIDTH(ENTRIES * Entry),
            .DEPTH(Q / ENTRIES)
        ) u_replies (
            .clk_i,
            .write_i(forming || answered),
            .write_address_i(AddressBits'(entry_i[3]) - AddressBits'(ENTRIES > 1 && answered)),
            .write_data_i(step_i[3] == layer1_cnu_pkg::Forward ? before_i : merged_i),
            .read_i(answering[2] || (listing && 32'(place_i[1]) == place)),
            .read_address_i(read_address),
            .read_data_o(word)
        );
      end

      assign words[place*ENTRIES*Entry+:ENTRIES*Entry] = word;

      always_ff @(posedge clk_i) begin
        for (int e = 0; e < ENTRIES; e++) begin
          if (e == 0 || 32'(entry_i[3]) % ENTRIES == e)
            replies_o[place*Entry+:Entry] <= word[e*Entry+:Entry];
        end
      end
    end
  endgenerate

  // An absent edge sends the message that changes nothing. As a list, that is symbol 0 at no cost.
  assign absent = Truncating || entry_i[2] == '0 ? '0 : '1;

  always @* begin
    symbol = '0;
    for (int p = 0; p < EDGES; p++) begin
      if (active_i[p] && 32'(chosen[1]) == p) symbol |= symbols[p*M*LANES+:M*LANES];
    end
  end

  always_ff @(posedge clk_i) symbol_o <= symbol;

  logic [Entry-1:0] cost;
  logic [ENTRIES*Entry-1:0] earlier;
  logic present;

  always @* begin
    {cost, present, earlier} = '0;
    for (int p = 0; p < EDGES; p++) begin
      if (active_i[p] && 32'(chosen[2]) == p) {cost, present} |= {messages[p*Entry+:Entry], 1'b1};
      if (p > 1 && 32'(place_i[2]) == p) earlier |= words[p*ENTRIES*Entry+:ENTRIES*Entry];
    end
    if (!Truncating && 32'(place_i[2]) == 1)
      earlier[Entry-1:0] |= active_i[0] ? messages[Entry-1:0] : absent;
    cost_o   = present ? cost : cost | absent;
    before_o = earlier;
  end
endmodule

`default_nettype wire
