`default_nettype none

// Stops elaboration, as core_check does, on settings that the coarse rule does not have.
module coarse_check #(
    parameter int MESSAGE_BITS = 2,
    parameter int POSTERIOR_BITS = 4,
    parameter int SCALE = 16,
    parameter int OFFSET = 0,
    parameter int COST_INPUT = 0,
    parameter logic [23:0] THRESHOLDS = 24'h07_04_02,
    parameter int COST_LIMIT = 9
) ();
  localparam int Low = 32'(THRESHOLDS[7:0]);
  localparam int Middle = 32'(THRESHOLDS[15:8]);
  localparam int High = 32'(THRESHOLDS[23:16]);

  generate
    if (MESSAGE_BITS != 2 || SCALE != 16 || OFFSET != 0) begin : g_bad_messages
      error_MESSAGE_BITS_must_be_2_SCALE_16_and_OFFSET_0_under_the_coarse_rule u_error ();
    end
    if (POSTERIOR_BITS < 4 || POSTERIOR_BITS > 7) begin : g_bad_posterior_bits
      error_POSTERIOR_BITS_must_be_from_4_to_7_under_the_coarse_rule u_error ();
    end
    if (COST_INPUT != 0) begin : g_bad_cost_input
      error_COST_INPUT_must_be_0_under_the_coarse_rule u_error ();
    end
    if (Low < 1 || Middle < Low || High < Middle || High >= 2 ** POSTERIOR_BITS) begin : g_bad_levels
      error_THRESHOLDS_must_rise_from_1_and_fit_a_posterior u_error ();
    end
    if (COST_LIMIT < 1 || COST_LIMIT >= 2 ** POSTERIOR_BITS) begin : g_bad_limit
      error_COST_LIMIT_must_be_at_least_1_and_fit_a_posterior u_error ();
    end
  endgenerate
endmodule

`default_nettype wire
