`default_nettype none

// The variables of one block column under the coarse rule: one update each cycle.
//
// A variable is kept as its leader and the cost of each deviation from it. A new reply, which comes
// by deviation too, is then added with no permutation. Each port names its stage (coarse_pkg).
module coarse_vnu #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int SIZE_BITS = 4,
    parameter int POSTERIOR_BITS = 4,
    parameter logic [23:0] THRESHOLDS = 24'h07_04_02,
    parameter int COST_LIMIT = 9,
    // Derived; do not set.
    parameter int LANE_BITS = $clog2(LANES)
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [LANE_BITS-1:0] step_i,  // 1, as are the next three, from the pass table
    input wire [LANE_BITS-1:0] first_lane_i,
    input wire writes_i,
    input wire decides_i,
    input wire [2*2**M-1:0] old_reply_i,  // 2: levels, by deviation from old_leader_i
    input wire [M-1:0] old_leader_i,  // 2
    output logic [M-1:0] likeliest_o,  // 6; 0 for an absent edge
    output logic [1:0][2**M-2:0] levels_o,  // 6; at full scale for an absent edge
    output logic [LANE_BITS-1:0] fetch_lane_o,  // 6
    input wire [M*(SIZE_BITS+1)-1:0] fetched_i,  // 7: see coarse_llrs
    input wire valid_i,  // 8, as are the next four
    input wire loading_i,
    output logic lead_o,
    output logic [M-1:0] next_leader_o,
    input wire [M-1:0] turned_leader_i,  // that, for the next layer
    input wire [1:0][2**M-1:0] new_reply_i,  // 9, as are the next seven: levels
    output logic [coarse_pkg::ReplyBits*2**M-1:0] reply_o,  // their costs
    output logic write_o,
    output logic [LANE_BITS-1:0] write_lane_o,
    output logic [M-1:0] leader_o,
    output logic [POSTERIOR_BITS*2**M-1:0] posterior_o,
    input wire [POSTERIOR_BITS*2**M-1:0] turned_i,  // that, for the next layer
    output logic decides_o,  // this write is the variable's last of the iteration
    output logic [LANE_BITS-1:0] decided_lane_o  // 11
);
  localparam int Q = 2 ** M;
  localparam int P = POSTERIOR_BITS;
  localparam int Delta = coarse_pkg::StageDelta;
  localparam int Lead = coarse_pkg::StageLead;
  localparam int Write = coarse_pkg::StageWrite;
  localparam int Last = coarse_pkg::StageSyndrome;

  // Only some stages act on each of these. No deviation, in lane 0, always has level 0.
  // verilator lint_off UNUSEDSIGNAL
  logic [Last:1][LANE_BITS-1:0] lanes;
  logic [Last:1] writes, decides;
  logic [2*Q-1:0] levels;
  // verilator lint_on UNUSEDSIGNAL
  logic [M-1:0] stored_leader, former_leader, deviation, leader;
  logic [2*Q-1:0] old_reply, old_reply_q;
  logic [P*Q-1:0] stored, extrinsic, deltas, waited, updated, channel;
  logic [M*SIZE_BITS-1:0] sizes_q;
  logic [M-1:0] signs_q;
  logic loading_q;

  trellis_lanes #(
      .LANES(LANES),
      .LAST (Last)
  ) u_lanes (
      .lanes_o  (lanes),
      .writes_o (writes),
      .decides_o(decides),
      .*
  );

  assign fetch_lane_o = lanes[coarse_pkg::StageFetch];
  assign write_lane_o = lanes[Write];
  assign decided_lane_o = lanes[Last];
  assign lead_o = valid_i && writes[Lead];
  assign decides_o = write_o && decides[Write];

  message_memory #(
      .WIDTH(M),
      .DEPTH(LANES)
  ) u_leaders (
      .clk_i,
      .write_i(lead_o),
      .write_address_i(lanes[Lead]),
      .write_data_i(turned_leader_i),
      .read_i(1'b1),
      .read_address_i(lanes[coarse_pkg::StageLeader]),
      .read_data_o(stored_leader)
  );
  message_memory #(
      .WIDTH(P * Q),
      .DEPTH(LANES)
  ) u_posteriors (
      .clk_i,
      .write_i(write_o),
      .write_address_i(write_lane_o),
      .write_data_i(turned_i),
      .read_i(1'b1),
      .read_address_i(lanes[coarse_pkg::StageRead]),
      .read_data_o(stored)
  );

  // Stages 2 to 4: the leader may have changed since the old reply was made.
  xor_permute #(
      .M(M),
      .WIDTH(2)
  ) u_old_reply (
      .message_i(old_reply_i),
      .symbol_i (old_leader_i ^ stored_leader),
      .message_o(old_reply)
  );
  coarse_extrinsic #(
      .M(M),
      .POSTERIOR_BITS(P)
  ) u_extrinsic (
      .clk_i,
      .posterior_i(stored),
      .reply_i(old_reply_q),
      .extrinsic_o(extrinsic),
      .deviation_o(deviation)
  );
  delay_line #(
      .WIDTH (M),
      .CYCLES(Delta - coarse_pkg::StageRead)
  ) u_former_leader (
      .clk_i,
      .data_i(stored_leader),
      .data_o(former_leader)
  );

  // Stage 5.
  xor_permute #(
      .M(M),
      .WIDTH(P)
  ) u_deltas (
      .message_i(extrinsic),
      .symbol_i (deviation),
      .message_o(deltas)
  );
  coarse_levels #(
      .LANES(Q),
      .WIDTH(P),
      .THRESHOLDS(THRESHOLDS)
  ) u_levels (
      .costs_i (deltas),
      .levels_o(levels)
  );

  always_ff @(posedge clk_i) begin
    likeliest_o <= writes[Delta] ? former_leader ^ deviation : '0;
    levels_o <= writes[Delta] ? {levels[Q+1+:Q-1], levels[1+:Q-1]} : '1;
  end

  // Q waits in a circular buffer of four words while the check node works. Lane 0 is always 0.
  logic [1:0] slot_q;
  logic [P*(Q-1)-1:0] arriving, leaving;

  always @* for (int b = 0; b < P; b++) arriving[b*(Q-1)+:Q-1] = deltas[b*Q+1+:Q-1];
  always @* for (int b = 0; b < P; b++) waited[b*Q+:Q] = {leaving[b*(Q-1)+:Q-1], 1'b0};

  always_ff @(posedge clk_i) slot_q <= rst_ni ? slot_q + 1'b1 : '0;

  message_memory #(
      .WIDTH(P * (Q - 1)),
      .DEPTH(Write - Delta)
  ) u_waiting (
      .clk_i,
      .write_i(1'b1),
      .write_address_i(slot_q),
      .write_data_i(arriving),
      .read_i(1'b1),
      .read_address_i(slot_q + 1'b1),
      .read_data_o(leaving)
  );
  delay_line #(
      .WIDTH (M),
      .CYCLES(Lead - Delta - 1)
  ) u_leader (
      .clk_i,
      .data_i(likeliest_o),
      .data_o(leader)
  );

  assign next_leader_o = loading_i ? signs_q : leader;

  always_ff @(posedge clk_i) begin
    old_reply_q <= old_reply;
    {write_o, loading_q, leader_o} <= {lead_o, loading_i, next_leader_o};
    {signs_q, sizes_q} <= fetched_i;
  end

  // Stage 9.
  assign reply_o = {
    new_reply_i[1] & new_reply_i[0],
    new_reply_i[1] & ~new_reply_i[0],
    ~new_reply_i[1] & new_reply_i[0]
  };

  lanes_add #(
      .LANES(Q),
      .WIDTH(P)
  ) u_update (
      .a_i  (waited),
      .b_i  ((P * Q)'(reply_o)),
      .sum_o(updated)
  );
  coarse_channel #(
      .M(M),
      .SIZE_BITS(SIZE_BITS),
      .POSTERIOR_BITS(P),
      .COST_LIMIT(COST_LIMIT)
  ) u_channel (
      .clk_i,
      .sizes_i(sizes_q),
      .costs_o(channel)
  );

  assign posterior_o = loading_q ? channel : updated;
endmodule

`default_nettype wire
