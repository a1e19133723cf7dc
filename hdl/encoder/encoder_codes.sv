`default_nettype none

// The sizes of the encoder's codes, by number. An unknown number has those of code 0. Illegal
// sizes stop elaboration, as in core_check.
module encoder_codes #(
    parameter int N = 9,
    parameter int K = 3,
    parameter int STEPS = 12,
    parameter int CODES = 1,
    parameter logic [CODES*96-1:0] CODE_SIZES = {CODES{32'(STEPS), 32'(K), 32'(N)}},
    parameter int BEAT_SYMBOLS = 1
) (
    input wire [nbldpc_pkg::CodeBits-1:0] arriving_i,  // the code of the message on the stream
    output logic [31:0] last_beat_o,
    input wire [nbldpc_pkg::CodeBits-1:0] code_i,  // that of the message that is being stored
    output logic known_o,
    output logic [nbldpc_pkg::index_bits(K)-1:0] last_symbol_o,
    output logic [nbldpc_pkg::index_bits(N)-1:0] last_column_o,
    output logic [nbldpc_pkg::index_bits(STEPS)-1:0] first_step_o,
    output logic [nbldpc_pkg::index_bits(STEPS)-1:0] last_step_o
);
  localparam int SymbolBits = nbldpc_pkg::index_bits(K);
  localparam int ColumnBits = nbldpc_pkg::index_bits(N);
  localparam int StepBits = nbldpc_pkg::index_bits(STEPS);
  localparam int Width = SymbolBits + ColumnBits + 2 * StepBits;
  // With the sizes of a code before the first, whose table ends at 0.
  localparam logic [CODES*96+95:0] Sizes = {CODE_SIZES, 96'd0};

  logic [CODES*32-1:0] last_beats;
  logic [CODES*Width-1:0] limits;

  genvar c;
  generate
    if (CODES < 1 || CODES > 2 ** nbldpc_pkg::CodeBits) begin : g_bad_codes
      error_CODES_must_be_from_1_to_256 u_error ();
    end
    for (c = 0; c < CODES; c = c + 1) begin : g_code
      localparam int First = Sizes[c*96+64+:32];
      localparam int Length = CODE_SIZES[c*96+:32];
      localparam int Message = CODE_SIZES[c*96+32+:32];
      localparam int End = CODE_SIZES[c*96+64+:32];

      if (Message < 1 || Message > K || Length <= Message || Length > N) begin : g_bad_length
        error_each_code_needs_k_from_1_to_K_and_n_above_k_and_at_most_N u_error ();
      end
      if (End <= First || (c == CODES - 1 && End != STEPS)) begin : g_bad_end
        error_the_ends_in_CODE_SIZES_must_rise_to_STEPS u_error ();
      end

      assign last_beats[c*32+:32] = (Message - 1) / BEAT_SYMBOLS;
      assign limits[c*Width+:Width] = {
        SymbolBits'(Message - 1), ColumnBits'(Length - 1), StepBits'(First), StepBits'(End - 1)
      };
    end
  endgenerate

  assign known_o = CODES == 1 || 32'(code_i) < CODES;

  always @* begin
    last_beat_o = last_beats[31:0];
    {last_symbol_o, last_column_o, first_step_o, last_step_o} = limits[Width-1:0];
    for (int i = 0; i < CODES; i++) begin
      if (32'(arriving_i) == i) last_beat_o = last_beats[i*32+:32];
      if (32'(code_i) == i) begin
        {last_symbol_o, last_column_o, first_step_o, last_step_o} = limits[i*Width+:Width];
      end
    end
  end
endmodule

`default_nettype wire
