`default_nettype none

// Stops elaboration on illegal values of the parameters that every core takes. Icarus 11 has no
// $error at elaboration, so each fault instantiates a module that does not exist and is named
// after it.
module core_check #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int N = 9,
    parameter int LLR_BITS = 6,
    parameter int MESSAGE_BITS = 5,
    parameter int POSTERIOR_BITS = 7,
    parameter int SCALE = 16,
    parameter int OFFSET = 0,
    parameter int COST_INPUT = 0,
    parameter int BEAT_SYMBOLS = 1,
    parameter int OVERLAP = 0
) ();
  function automatic int order_of_alpha(input logic [2047:0] powers);
    order_of_alpha = 0;
    for (int e = 255; e > 0; e--) if (powers[e*8+:8] == 8'd1) order_of_alpha = e;
  endfunction

  localparam int Order = order_of_alpha(gf_pkg::powers(M, POLYNOMIAL));

  generate
    if (M < 2 || M > 8) begin : g_bad_m
      error_M_must_be_from_2_to_8 u_error ();
    end else if (POLYNOMIAL >> M != 1 || Order != 2 ** M - 1) begin : g_bad_polynomial
      error_POLYNOMIAL_must_be_primitive_and_of_degree_M u_error ();
    end
    if (N < 2) begin : g_bad_length
      error_N_must_be_at_least_2 u_error ();
    end
    if (LLR_BITS < 2 || LLR_BITS > 8) begin : g_bad_llr_bits
      error_LLR_BITS_must_be_from_2_to_8 u_error ();
    end
    if (MESSAGE_BITS < 2 || MESSAGE_BITS > 8) begin : g_bad_message_bits
      error_MESSAGE_BITS_must_be_from_2_to_8 u_error ();
    end
    if (POSTERIOR_BITS <= MESSAGE_BITS || POSTERIOR_BITS > 10) begin : g_bad_posterior_bits
      error_POSTERIOR_BITS_must_be_above_MESSAGE_BITS_and_at_most_10 u_error ();
    end
    if (SCALE < 1 || SCALE > 16) begin : g_bad_scale
      error_SCALE_must_be_from_1_to_16 u_error ();
    end
    if (OFFSET < 0 || OFFSET >= 2 ** MESSAGE_BITS - 1) begin : g_bad_offset
      error_OFFSET_must_be_below_the_full_scale_of_a_message u_error ();
    end
    if (COST_INPUT != 0 && COST_INPUT != 1) begin : g_bad_cost_input
      error_COST_INPUT_must_be_0_or_1 u_error ();
    end
    if (BEAT_SYMBOLS < 1) begin : g_bad_beat
      error_BEAT_SYMBOLS_must_be_at_least_1 u_error ();
    end
    if (OVERLAP != 0 && OVERLAP != 1) begin : g_bad_overlap
      error_OVERLAP_must_be_0_or_1 u_error ();
    end
  endgenerate
endmodule

`default_nettype wire
