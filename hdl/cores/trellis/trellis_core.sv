`default_nettype none

// A layered trellis Min-Max decoder for a Class-I or Class-II code: one row of H each cycle.
//
//   input buffer -> channel -> VNU (one for each block column) -> decision -> output buffer
//                               ^  |                                 |
//                        replies   +-> CNU -> records                +-> syndrome
//
// Every block column has its own RAM and its own port of the CNU, so a circulant is only an
// address offset and there is no shuffle network. docs/trellis.md describes the pipeline.
//
// The parameters are those of `decoder`. Frames always overlap here, whatever OVERLAP is.
module trellis_core #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int N = 9,
    parameter int LLR_BITS = 5,
    parameter int MESSAGE_BITS = 4,
    parameter int POSTERIOR_BITS = 5,
    parameter int SCALE = 8,
    parameter int OFFSET = 0,
    parameter int COST_INPUT = 0,
    parameter int BEAT_SYMBOLS = 1,
    parameter int OVERLAP = 0,
    parameter int LAYERS = 2,
    parameter int BLOCKS = 3,  // SLOTS
    parameter logic [LAYERS*BLOCKS*8-1:0] SYNDROME_TAPS = '0,  // see trellis_syndrome
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4,
    // An entry for each pass: {stalls after it, blocks it decides, blocks it writes, first lanes}.
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter LAYER_FILE = "",
    parameter LAYER_TABLE = 0
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    // The ports of every core: see decoder.
    input wire clk_i,
    input wire rst_ni,

    // verilator lint_off UNUSEDSIGNAL
    input wire frame_idle,
    input wire [nbldpc_pkg::SettingsBits-1:0] frame_arriving,
    // verilator lint_on UNUSEDSIGNAL
    output logic frame_hold,
    output logic [31:0] frame_last_beat,
    input wire frame_valid,
    output logic frame_ready,
    input wire [BEAT_SYMBOLS*nbldpc_pkg::symbol_bits(M, COST_INPUT)-1:0] frame_data,
    input wire frame_last,
    input wire [nbldpc_pkg::IdBits-1:0] frame_id,
    input wire [nbldpc_pkg::SettingsBits-1:0] frame_settings,
    input wire frame_error,

    output logic m_axis_tvalid,
    input wire m_axis_tready,
    output logic [BEAT_SYMBOLS*8-1:0] m_axis_tdata,
    output logic m_axis_tlast,
    output logic [nbldpc_pkg::IdBits-1:0] m_axis_tid,
    output logic [nbldpc_pkg::StatusBits-1:0] status,
    output logic tables_intact,

    input wire register_write,
    input wire [4:0] s_axil_awaddr,
    input wire [31:0] s_axil_wdata,
    output logic register_writable,
    input wire [4:0] s_axil_araddr,
    output logic register_readable,
    output logic [31:0] register_data
);
  localparam int Q = 2 ** M;
  localparam int SymbolBits = nbldpc_pkg::symbol_bits(M, COST_INPUT);
  localparam int ReplyBits = trellis_pkg::reply_bits(MESSAGE_BITS, SCALE, OFFSET);
  // Costs from LLRs have a zero, as has Q, so the least entry of a posterior is at most a reply.
  // Only costs straight from the stream can all be large.
  localparam int LeastBits = COST_INPUT != 0 ? POSTERIOR_BITS : ReplyBits;
  localparam int RecordBits = trellis_pkg::record_bits(M, BLOCKS, ReplyBits);
  localparam int RowBits = $clog2(LAYERS * (Q - 1));
  localparam int TagBits = nbldpc_pkg::IdBits + nbldpc_pkg::SettingsBits + 1;
  localparam int PassBits = trellis_pkg::StallBits + BLOCKS * (M + 2);
  localparam int Fetch = trellis_pkg::stage_fetch(COST_INPUT);
  localparam int Reply = trellis_pkg::StageReply;
  localparam int Write = trellis_pkg::StageWrite;
  localparam int Syndrome = trellis_pkg::StageSyndrome;
  localparam int Verdict = trellis_pkg::StageVerdict;

  core_check #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .N(N),
      .LLR_BITS(LLR_BITS),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .SCALE(SCALE),
      .OFFSET(OFFSET),
      .COST_INPUT(COST_INPUT),
      .BEAT_SYMBOLS(BEAT_SYMBOLS),
      .OVERLAP(OVERLAP)
  ) u_check ();

  generate
    if (M > 6) begin : g_bad_field
      error_M_must_be_at_most_6_in_the_trellis_core u_error ();
    end
    if (N != BLOCKS * (Q - 1)) begin : g_bad_length
      error_N_must_be_SLOTS_whole_blocks_in_the_trellis_core u_error ();
    end
    if (LAYERS < 1 || BLOCKS < 2) begin : g_bad_size
      error_LAYERS_must_be_at_least_1_and_SLOTS_at_least_2 u_error ();
    end else begin : g_taps
      bytes_check #(
          .COUNT(LAYERS * BLOCKS),
          .BYTES(SYNDROME_TAPS),
          .LIMIT(Q - 1),
          .NONE (255)
      ) u_taps ();
    end
  endgenerate

  fixed_registers #(
      .SIGNATURE (SIGNATURE),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES (MAX_EDGES)
  ) u_registers (
      .*
  );

  assign frame_last_beat = (N - 1) / BEAT_SYMBOLS;

  // Control.
  logic full, room, start, finish, satisfied, fresh, fresh_q, framing_error_q;
  logic [TagBits-1:0] tag;
  logic [nbldpc_pkg::IdBits-1:0] id_q;
  logic [nbldpc_pkg::SettingsBits-1:0] settings_q;
  logic [nbldpc_pkg::IterationBits-1:0] iterations;
  logic [nbldpc_pkg::StatusBits-1:0] result;
  logic [$clog2(LAYERS+1)-1:0] pass;
  logic [M-1:0] step, step_q;
  logic [RowBits-1:0] row, reply_row;
  logic [trellis_pkg::StallBits-1:0] stalls;
  logic [BLOCKS-1:0] pass_writes, pass_decides;
  logic [BLOCKS-1:0][M-1:0] first_lanes;
  // Only some stages act on each of these.
  // verilator lint_off UNUSEDSIGNAL
  logic [Verdict:0] valid, loading, last;
  // verilator lint_on UNUSEDSIGNAL

  trellis_sequencer #(
      .M(M),
      .LAYERS(LAYERS)
  ) u_sequencer (
      .clk_i,
      .rst_ni,
      .waiting_i(full && room),
      .start_o(start),
      .limit_i(settings_q[nbldpc_pkg::IterationBits-1:0]),
      .early_stop_i(settings_q[nbldpc_pkg::SettingEarlyStop]),
      .satisfied_i(satisfied),
      .finish_o(finish),
      .iterations_o(iterations),
      .pass_o(pass),
      .step_o(step),
      .row_o(row),
      .fresh_o(fresh),
      .stalls_i(stalls),
      .valid_o(valid),
      .loading_o(loading),
      .last_o(last)
  );

  checked_rom #(
      .WIDTH(PassBits),
      .DEPTH(LAYERS + 1),
      .MARK (~PassBits'(0) << (PassBits - trellis_pkg::StallBits)),  // the last pass stalls
      .FILE (LAYER_FILE),
      .DATA (LAYER_TABLE)
  ) u_passes (
      .clk_i,
      .rst_ni,
      .address_i(pass),
      .entry_o  ({stalls, pass_decides, pass_writes, first_lanes}),
      .intact_o (tables_intact)
  );

  always_ff @(posedge clk_i) begin
    if (start) {id_q, settings_q, framing_error_q} <= tag;
    {step_q, fresh_q} <= {step, fresh};
  end

  // The variable nodes.
  logic [BLOCKS-1:0][M-1:0] fetch_lanes, write_lanes, decided_lanes, likeliest, symbols, terms;
  logic [BLOCKS-1:0][SymbolBits-1:0] fetched;
  logic [BLOCKS-1:0][MESSAGE_BITS*(Q-1)-1:0] deltas;
  logic [BLOCKS-1:0][ReplyBits*Q-1:0] old_replies, new_replies;
  logic [BLOCKS-1:0][POSTERIOR_BITS*Q-1:0] posteriors;
  logic [BLOCKS-1:0] decides, decided;
  // verilator lint_off UNUSEDSIGNAL
  logic [BLOCKS-1:0] writes;  // for the layer-by-layer check
  // verilator lint_on UNUSEDSIGNAL
  logic writing, writing_channel;

  assign writing = valid[Write];
  assign writing_channel = loading[Write];

  block_input_buffer #(
      .M(M),
      .BLOCKS(BLOCKS),
      .BEAT_SYMBOLS(BEAT_SYMBOLS),
      .SYMBOL_BITS(SymbolBits),
      .TAG_BITS(TagBits)
  ) u_input (
      .clk_i,
      .rst_ni,
      .valid_i(frame_valid),
      .ready_o(frame_ready),
      .beat_i(frame_data),
      .last_i(frame_last),
      .tag_i({frame_id, frame_settings, frame_error}),
      .full_o(full),
      .tag_o(tag),
      .release_i(loading[Fetch] && last[Fetch]),
      .lanes_i(fetch_lanes),
      .symbols_o(fetched)
  );

  genvar j;
  generate
    for (j = 0; j < BLOCKS; j = j + 1) begin : g_block
      trellis_block #(
          .M(M),
          .POLYNOMIAL(POLYNOMIAL),
          .LLR_BITS(LLR_BITS),
          .MESSAGE_BITS(MESSAGE_BITS),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .REPLY_BITS(ReplyBits),
          .LEAST_BITS(LeastBits),
          .COST_INPUT(COST_INPUT)
      ) u_block (
          .clk_i,
          .rst_ni,
          .step_i(step_q),
          .first_lane_i(first_lanes[j]),
          .writes_i(pass_writes[j]),
          .decides_i(pass_decides[j]),
          .old_reply_i(old_replies[j]),
          .likeliest_o(likeliest[j]),
          .deltas_o(deltas[j]),
          .fetch_lane_o(fetch_lanes[j]),
          .fetched_i(fetched[j]),
          .valid_i(writing),
          .loading_i(writing_channel),
          .new_reply_i(new_replies[j]),
          .write_o(writes[j]),
          .write_lane_o(write_lanes[j]),
          .posterior_o(posteriors[j]),
          .decides_o(decides[j])
      );

      trellis_decision #(
          .M(M),
          .POLYNOMIAL(POLYNOMIAL),
          .POSTERIOR_BITS(POSTERIOR_BITS),
          .LEAST_BITS(LeastBits)
      ) u_decision (
          .clk_i,
          .valid_i(decides[j]),
          .posterior_i(posteriors[j]),
          .lane_i(write_lanes[j]),
          .valid_o(decided[j]),
          .lane_o(decided_lanes[j]),
          .symbol_o(symbols[j]),
          .term_o(terms[j])
      );
    end
  endgenerate

  // The check node, and its replies in compressed form.
  logic [RecordBits-1:0] old_record, new_record;

  trellis_cnu #(
      .M(M),
      .BLOCKS(BLOCKS),
      .MESSAGE_BITS(MESSAGE_BITS),
      .SCALE(SCALE),
      .OFFSET(OFFSET)
  ) u_cnu (
      .clk_i,
      .likeliest_i(likeliest),
      .deltas_i(deltas),
      .record_o(new_record)
  );

  delay_line #(
      .WIDTH (RowBits),
      .CYCLES(Reply)
  ) u_row (
      .clk_i,
      .data_i(row),
      .data_o(reply_row)
  );

  message_memory #(
      .WIDTH(RecordBits),
      .DEPTH(LAYERS * (Q - 1))
  ) u_records (
      .clk_i,
      .write_i(valid[Reply] && !loading[Reply]),
      .write_address_i(reply_row),
      .write_data_i(new_record),
      .read_i(valid[0]),
      .read_address_i(row),
      .read_data_o(old_record)
  );

  trellis_replies #(
      .M(M),
      .BLOCKS(BLOCKS),
      .WIDTH(ReplyBits)
  ) u_old_replies (
      .clk_i,
      .record_i(old_record),
      .zero_i(fresh_q),
      .replies_o(old_replies)
  );
  trellis_replies #(
      .M(M),
      .BLOCKS(BLOCKS),
      .WIDTH(ReplyBits)
  ) u_new_replies (
      .clk_i,
      .record_i(new_record),
      .zero_i(1'b0),
      .replies_o(new_replies)
  );

  // The result.
  trellis_syndrome #(
      .M(M),
      .LAYERS(LAYERS),
      .BLOCKS(BLOCKS),
      .TAPS(SYNDROME_TAPS)
  ) u_syndrome (
      .clk_i,
      .clear_i(start || last[Verdict]),
      .step_i(valid[Syndrome]),
      .terms_i(terms),
      .satisfied_o(satisfied)
  );

  assign result[nbldpc_pkg::IterationBits-1:0] = iterations;
  assign result[nbldpc_pkg::StatusValid] = satisfied;
  assign result[nbldpc_pkg::StatusFramingError] = framing_error_q;

  block_output_buffer #(
      .M(M),
      .BLOCKS(BLOCKS),
      .BEAT_SYMBOLS(BEAT_SYMBOLS)
  ) u_output (
      .room_o(room),
      .write_i(decided),
      .lanes_i(decided_lanes),
      .symbols_i(symbols),
      .finish_i(finish),
      .id_i(id_q),
      .status_i(result),
      .m_axis_tuser(status),
      .*
  );

`ifndef SYNTHESIS
  contract_assertion u_no_read_during_a_write (
      .clk_i,
      .rst_ni,
      .broken_i(valid[0] && !fresh && valid[Reply] && !loading[Reply] && row == reply_row)
  );
`endif
endmodule

`default_nettype wire
