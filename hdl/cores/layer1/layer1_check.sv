`default_nettype none

// Stops elaboration, as core_check does, on sizes that the Layer-I core cannot have.
module layer1_check #(
    parameter int M = 2,
    parameter int N = 9,
    parameter int EDGES = 4,
    parameter int NETWORK = nbldpc_pkg::NetworkFixed,
    parameter int LAYERS = 2,
    parameter int SLOTS = 3,
    parameter int LANE_EXPONENT = 1,
    parameter int BLOCK_FACTORS = 0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4
) ();
  localparam int Lanes = 2 ** M - 1;

  generate
    if (N % Lanes != 0 || N / Lanes > MAX_BLOCKS || MAX_BLOCKS > SLOTS) begin : g_bad_blocks
      error_N_must_be_whole_blocks_within_MAX_BLOCKS_and_SLOTS u_error ();
    end
    if (SLOTS > 256 || LAYERS < 1 || LAYERS > MAX_LAYERS || EDGES > MAX_EDGES) begin : g_bad_limits
      error_SLOTS_LAYERS_or_EDGES_is_beyond_its_limit u_error ();
    end
    // A reload counts the entries of a table in 16 bits.
    if (MAX_LAYERS > 65536 || MAX_EDGES > 65536) begin : g_bad_room
      error_MAX_LAYERS_and_MAX_EDGES_must_be_at_most_65536 u_error ();
    end
    if (LANE_EXPONENT < 0 || LANE_EXPONENT >= Lanes) begin : g_bad_lane_exponent
      error_LANE_EXPONENT_must_be_below_the_block_size u_error ();
    end
    if (BLOCK_FACTORS != 0 && NETWORK != nbldpc_pkg::NetworkBarrel) begin : g_bad_factors
      error_BLOCK_FACTORS_needs_the_barrel_network u_error ();
    end
  endgenerate
endmodule

`default_nettype wire
