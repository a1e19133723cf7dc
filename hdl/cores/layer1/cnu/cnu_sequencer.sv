`default_nettype none

// The steps of layer1_cnu for one layer, which follow each other without a gap.
//
// Stages of an entry: 0 buffer read; 1 normalise; 2 choose each section's operand; 3 sections.
// An Answer runs two cycles later in the buffers, so that it meets the sections at stage 3.
module cnu_sequencer #(
    parameter int M = 2,
    parameter int NM = 2 ** M,
    parameter int SECTIONS = 2,
    parameter int PLACES = 1,  // edges in a group
    // Derived; do not set.
    parameter int PLACE_BITS = nbldpc_pkg::index_bits(PLACES)
) (
    input wire clk_i,
    input wire rst_ni,
    input wire start_i,
    // verilator lint_off UNUSEDSIGNAL
    input wire [PLACES-1:0] used_i,  // with start: some group has an edge here; place 0 always runs
    // verilator lint_on UNUSEDSIGNAL
    // Element t of each belongs to the entry at stage t.
    output logic [3:0][layer1_cnu_pkg::StepBits-1:0] step_o,
    output logic [3:0][PLACE_BITS-1:0] place_o,
    output logic [3:0][M-1:0] entry_o,
    output logic [3:0] last_o  // it ends its step
);
  localparam int Q = 2 ** M;
  localparam int StepBits = layer1_cnu_pkg::StepBits;
  localparam logic Truncating = NM < Q;
  localparam logic Short = PLACES <= layer1_cnu_pkg::ShortGroup;
  localparam int Entries = layer1_cnu_pkg::word_entries(Q, NM, PLACES);
  localparam int Cycles = Short ? NM : Q / Entries;
  // Two short lists take less time than their whole product.
  localparam logic AcrossByEdges = Truncating && Short;
  localparam logic [StepBits-1:0] Replying =
      Truncating ? layer1_cnu_pkg::Merge : layer1_cnu_pkg::Backward;
  localparam int Polynomial = layer1_cnu_pkg::order_polynomial(M);

  logic [StepBits-1:0] step_q, after_across;
  logic [PLACE_BITS-1:0] place_q, last_place, last_place_q;
  logic [M-1:0] entry_q, next_entry;
  logic [3:1][StepBits-1:0] steps_q;
  logic [3:1][PLACE_BITS-1:0] places_q;
  logic [3:1][M-1:0] entries_q;
  logic [3:1] last_q;
  logic last, at_last_place;

  assign step_o = {steps_q, step_q};
  assign place_o = {places_q, place_q};
  assign entry_o = {entries_q, entry_q};
  assign last_o = {last_q, last};
  assign at_last_place = place_q == last_place_q;

  generate
    if (Truncating) begin : g_counting
      logic longer;  // with several entries a cycle, the product needs one more to be complete

      assign longer = Entries > 1 && step_q == layer1_cnu_pkg::Across;
      assign next_entry = entry_q + 1'b1;
      assign last = 32'(entry_q) == (step_q == layer1_cnu_pkg::Answer ? Q - 1 : longer ? Cycles : Cycles - 1);
    end else begin : g_powers
      assign next_entry = entry_q == '0 ? M'(2) : (entry_q << 1) ^ (entry_q[M-1] ? M'(Polynomial) : '0);
      assign last = entry_q == M'(1);
    end
  endgenerate

  always @* begin
    last_place = '0;
    for (int place = 1; place < PLACES; place++) if (used_i[place]) last_place = PLACE_BITS'(place);
  end

  assign after_across = last_place_q == '0 ? layer1_cnu_pkg::Answer : Replying;

  always_ff @(posedge clk_i) begin
    {steps_q, places_q, entries_q, last_q} <= {
      step_o[2:0], place_o[2:0], entry_o[2:0], last_o[2:0]
    };
    entry_q <= last ? '0 : next_entry;

    if (step_q == layer1_cnu_pkg::Idle) begin
      {place_q, entry_q} <= '0;
      last_place_q <= last_place;
      if (start_i) step_q <= layer1_cnu_pkg::Forward;
    end else if (last) begin
      case (step_q)
        layer1_cnu_pkg::Forward: begin
          if (!at_last_place) place_q <= place_q + 1'b1;
          else if (SECTIONS == 2) step_q <= after_across;
          else {step_q, place_q} <= {layer1_cnu_pkg::Across, AcrossByEdges ? '0 : place_q};
        end
        layer1_cnu_pkg::Across: begin
          if (at_last_place) step_q <= after_across;
          else place_q <= place_q + 1'b1;
        end
        layer1_cnu_pkg::Merge: step_q <= layer1_cnu_pkg::Backward;
        layer1_cnu_pkg::Backward: begin
          step_q  <= 32'(place_q) == 1 ? layer1_cnu_pkg::Answer : Replying;
          place_q <= place_q - 1'b1;
        end
        default: step_q <= layer1_cnu_pkg::Idle;
      endcase
    end

    if (!rst_ni) {steps_q, step_q} <= {4{layer1_cnu_pkg::Idle}};
  end
endmodule

`default_nettype wire
