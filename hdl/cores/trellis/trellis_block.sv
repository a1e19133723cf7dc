`default_nettype none

// One block column: its addresses, its channel costs and its variable node.
// Each port names its stage (trellis_pkg).
module trellis_block #(
    parameter int M = 2,
    parameter int POLYNOMIAL = 'h7,
    parameter int LLR_BITS = 5,
    parameter int MESSAGE_BITS = 4,
    parameter int POSTERIOR_BITS = 5,
    parameter int REPLY_BITS = 3,
    parameter int LEAST_BITS = 3,
    parameter int COST_INPUT = 0,
    parameter int LANES = 2 ** M - 1,
    parameter int LANE_EXPONENT = 1,
    parameter int LAYERS = 1,
    parameter logic [LAYERS*8-1:0] FACTORS = '0  // see trellis_pkg
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [$clog2(LANES)-1:0] step_i,  // 1, as are the next three, from the pass table
    input wire [$clog2(LANES)-1:0] first_lane_i,
    input wire writes_i,
    input wire decides_i,
    input wire [REPLY_BITS*2**M-1:0] old_reply_i,  // 2
    output logic [M-1:0] likeliest_o,  // 4
    output logic [MESSAGE_BITS*(2**M-1)-1:0] deltas_o,  // 5
    output logic [$clog2(LANES)-1:0] fetch_lane_o,  // stage_fetch
    input wire [8*(COST_INPUT != 0 ? 2**M : M)-1:0] fetched_i,  // a cycle later
    input wire valid_i,  // 10, as are the rest
    input wire loading_i,
    input wire [REPLY_BITS*2**M-1:0] new_reply_i,
    output logic write_o,
    output logic [$clog2(LANES)-1:0] write_lane_o,
    output logic [POSTERIOR_BITS*2**M-1:0] posterior_o,
    output logic decides_o  // this write is the variable's last of the iteration
);
  localparam int Fetch = trellis_pkg::stage_fetch(COST_INPUT);
  localparam int Last = trellis_pkg::StageWrite;

  // Only some stages act on each of these.
  // verilator lint_off UNUSEDSIGNAL
  logic [Last:1][$clog2(LANES)-1:0] lanes;
  logic [Last:1] writes, decides;
  // verilator lint_on UNUSEDSIGNAL
  logic [M-1:0] exponent;
  logic [POSTERIOR_BITS*2**M-1:0] costs, channel;
  logic unused_valid;

  trellis_lanes #(
      .LANES(LANES),
      .LAST (Last)
  ) u_lanes (
      .lanes_o  (lanes),
      .writes_o (writes),
      .decides_o(decides),
      .*
  );

  symbol_costs #(
      .M(M),
      .LLR_BITS(LLR_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .COST_INPUT(COST_INPUT)
  ) u_costs (
      .clk_i,
      .rst_ni,
      .advance_i(1'b1),
      .valid_i  (1'b0),
      .bytes_i  (fetched_i),
      .valid_o  (unused_valid),
      .costs_o  (costs)
  );

  trellis_lane_exponent #(
      .M(M),
      .LANES(LANES),
      .STEP(LANE_EXPONENT)
  ) u_exponent (
      .lane_i(write_lane_o),
      .exponent_o(exponent)
  );
  gf_permute #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(POSTERIOR_BITS)
  ) u_scale (
      .message_i (costs),
      .exponent_i(~exponent),
      .message_o (channel)
  );

  trellis_vnu #(
      .M(M),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .REPLY_BITS(REPLY_BITS),
      .LEAST_BITS(LEAST_BITS),
      .POLYNOMIAL(POLYNOMIAL),
      .LANES(LANES),
      .LAYERS(LAYERS),
      .FACTORS(FACTORS)
  ) u_vnu (
      .clk_i,
      .rst_ni,
      .read_lane_i(lanes[trellis_pkg::StageRead]),
      .old_reply_i,
      .present_i(writes[trellis_pkg::StageDelta]),
      .likeliest_o,
      .deltas_o,
      .new_reply_i,
      .load_i(loading_i),
      .channel_i(channel),
      .write_i(write_o),
      .write_lane_i(write_lane_o),
      .posterior_o
  );

  assign fetch_lane_o = lanes[Fetch];
  assign write_o = valid_i && writes[Last];
  assign write_lane_o = lanes[Last];
  assign decides_o = valid_i && decides[Last];
endmodule

`default_nettype wire
