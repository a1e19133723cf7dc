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
    parameter int COST_INPUT = 0
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [M-1:0] step_i,  // 1, as are the next three, from the pass table
    input wire [M-1:0] first_lane_i,
    input wire writes_i,
    input wire decides_i,
    input wire [REPLY_BITS*2**M-1:0] old_reply_i,  // 2
    output logic [M-1:0] likeliest_o,  // 4
    output logic [MESSAGE_BITS*(2**M-1)-1:0] deltas_o,  // 5
    output logic [M-1:0] fetch_lane_o,  // stage_fetch
    input wire [8*(COST_INPUT != 0 ? 2**M : M)-1:0] fetched_i,  // a cycle later
    input wire valid_i,  // 10, as are the rest
    input wire loading_i,
    input wire [REPLY_BITS*2**M-1:0] new_reply_i,
    output logic write_o,
    output logic [M-1:0] write_lane_o,
    output logic [POSTERIOR_BITS*2**M-1:0] posterior_o,
    output logic decides_o  // this write is the variable's last of the iteration
);
  localparam int First = trellis_pkg::StageRead + 1;
  localparam int Fetch = trellis_pkg::stage_fetch(COST_INPUT);
  localparam int Last = trellis_pkg::StageWrite;

  logic [M:0] sum;
  logic [M-1:0] lane;
  logic [Last:First][M-1:0] lanes_q;
  logic [Last:First] writes_q, decides_q;
  logic [POSTERIOR_BITS*2**M-1:0] costs, channel;
  logic unused_valid;

  // Modulo 2^M - 1: adding one more carries exactly when the lane wraps.
  assign sum  = {1'b0, first_lane_i} + {1'b0, step_i} + 1'b1;
  assign lane = sum[M] ? sum[M-1:0] : first_lane_i + step_i;

  always_ff @(posedge clk_i) begin
    lanes_q   <= $bits(lanes_q)'({lanes_q, lane});
    writes_q  <= $bits(writes_q)'({writes_q, writes_i});
    decides_q <= $bits(decides_q)'({decides_q, decides_i});
  end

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

  // The variable in lane x has the coefficient alpha^x in every row.
  gf_permute #(
      .M(M),
      .POLYNOMIAL(POLYNOMIAL),
      .WIDTH(POSTERIOR_BITS)
  ) u_scale (
      .message_i (costs),
      .exponent_i(~write_lane_o),
      .message_o (channel)
  );

  trellis_vnu #(
      .M(M),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS),
      .REPLY_BITS(REPLY_BITS),
      .LEAST_BITS(LEAST_BITS)
  ) u_vnu (
      .clk_i,
      .rst_ni,
      .read_lane_i(lane),
      .old_reply_i,
      .present_i(writes_q[trellis_pkg::StageDelta]),
      .likeliest_o,
      .deltas_o,
      .new_reply_i,
      .load_i(loading_i),
      .channel_i(channel),
      .write_i(write_o),
      .write_lane_i(write_lane_o),
      .posterior_o
  );

  assign fetch_lane_o = lanes_q[Fetch];
  assign write_o = valid_i && writes_q[Last];
  assign write_lane_o = lanes_q[Last];
  assign decides_o = valid_i && decides_q[Last];
endmodule

`default_nettype wire
