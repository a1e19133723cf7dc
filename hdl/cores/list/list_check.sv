`default_nettype none

// Stops elaboration, as core_check does, on illegal values of the list core's own parameters.
module list_check #(
    parameter int M = 2,
    parameter int N = 9,
    parameter int COST_INPUT = 0,
    parameter int NM = 4,
    parameter int NM_OUT = 4,
    parameter int CANDIDATES = 12,
    parameter int ENGINES = 1,
    parameter int EDGES = 12,
    parameter int COLUMN_DEGREE = 2,
    parameter int REPLY_SLOTS = 9,
    parameter int CODES = 1,
    parameter logic [CODES*64-1:0] CODE_SIZES = {CODES{32'(EDGES), 32'(N)}}
) ();
  // Each code has from 2 to N symbols and at least two edges, and the last ends the table.
  function automatic logic sizes_fit(input logic [CODES*64-1:0] sizes);
    int begins;
    begins = 0;
    sizes_fit = 1'b1;
    for (int c = 0; c < CODES; c++) begin
      if (sizes[64*c+:32] < 2 || sizes[64*c+:32] > N || sizes[64*c+32+:32] < begins + 2)
        sizes_fit = 1'b0;
      begins = sizes[64*c+32+:32];
    end
    if (begins != EDGES) sizes_fit = 1'b0;
  endfunction

  localparam logic SizesFit = sizes_fit(CODE_SIZES);

  generate
    if (COST_INPUT != 0) begin : g_bad_cost_input
      error_COST_INPUT_must_be_0_in_the_list_core u_error ();
    end
    if (CANDIDATES < 12 || CANDIDATES > 64) begin : g_bad_candidates
      error_CANDIDATES_must_be_from_12_to_64 u_error ();
    end else if (2 * NM > CANDIDATES) begin : g_bad_nm
      error_NM_must_be_at_most_half_of_CANDIDATES u_error ();
    end else if (NM_OUT < NM || NM_OUT > CANDIDATES || NM_OUT > 2 ** M) begin : g_bad_nm_out
      error_NM_OUT_must_be_from_NM_to_CANDIDATES_and_at_most_the_field_size u_error ();
    end
    if (ENGINES < 1 || ENGINES > 32) begin : g_bad_engines
      error_ENGINES_must_be_from_1_to_32 u_error ();
    end
    if (COLUMN_DEGREE < 1) begin : g_bad_column_degree
      error_COLUMN_DEGREE_must_be_at_least_1 u_error ();
    end
    if (REPLY_SLOTS < 2) begin : g_bad_slots
      error_REPLY_SLOTS_must_be_at_least_2 u_error ();
    end
    if (CODES < 1 || CODES > 256) begin : g_bad_codes
      error_CODES_must_be_from_1_to_256 u_error ();
    end else if (!SizesFit) begin : g_bad_sizes
      error_CODE_SIZES_must_agree_with_N_and_EDGES u_error ();
    end
  endgenerate
endmodule

`default_nettype wire
