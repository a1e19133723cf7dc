`default_nettype none

// The trellis core's VNU never wraps: it writes L - old reply, less its minimum, + new reply,
// saturated. Its narrow minimum needs an entry of L below 2^LEAST_BITS, and every update has one.
module trellis_vnu_proof #(
    parameter int M = 2,
    parameter int MESSAGE_BITS = 2,
    parameter int POSTERIOR_BITS = 3,
    parameter int REPLY_BITS = 2,
    parameter int LEAST_BITS = 2
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [M-1:0] read_lane_i,
    input wire [REPLY_BITS*2**M-1:0] old_reply_i,
    input wire present_i,
    input wire [REPLY_BITS*2**M-1:0] new_reply_i,
    input wire load_i,
    input wire [POSTERIOR_BITS*2**M-1:0] channel_i,
    input wire write_i,
    input wire [M-1:0] write_lane_i
);
  localparam int Q = 2 ** M;
  localparam int P = POSTERIOR_BITS;
  localparam int PosteriorMax = 2 ** P - 1;
  localparam int Latency = trellis_pkg::StageWrite - trellis_pkg::StageRead - 1;

  logic [P*Q-1:0] posterior_o;

  trellis_vnu #(
      .M(M),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(P),
      .REPLY_BITS(REPLY_BITS),
      .LEAST_BITS(LEAST_BITS)
  ) u_dut (
      .likeliest_o(),
      .deltas_o(),
      .*
  );

  (* hierconn *) wire [P*Q-1:0] \u_dut.stored ;

  logic [P*Q-1:0] stored_q;
  logic [REPLY_BITS*Q-1:0] old_reply_q;
  logic [Latency-1:0] running_q;
  logic [Q-1:0][P-1:0] stored, written, expected;
  logic [Q-1:0][REPLY_BITS-1:0] old_reply, new_reply;

  always_ff @(posedge clk_i) running_q <= rst_ni ? {running_q, 1'b1} : '0;

  delay_line #(
      .WIDTH ((P + REPLY_BITS) * Q),
      .CYCLES(Latency)
  ) u_operands (
      .clk_i,
      .data_i({\u_dut.stored , old_reply_i}),
      .data_o({stored_q, old_reply_q})
  );
  lanes_transpose #(P, Q) u_stored (
      stored_q,
      stored
  );
  lanes_transpose #(P, Q) u_written (
      posterior_o,
      written
  );
  lanes_transpose #(REPLY_BITS, Q) u_old (
      old_reply_q,
      old_reply
  );
  lanes_transpose #(REPLY_BITS, Q) u_new (
      new_reply_i,
      new_reply
  );

  logic signed [P+2:0] difference, least, update;
  logic was_bounded, stays_bounded, saturates;

  always @* begin
    least = PosteriorMax;
    for (int a = 0; a < Q; a++) begin
      difference = stored[a] - old_reply[a];
      if (difference < least) least = difference;
    end

    {was_bounded, stays_bounded, saturates} = '0;
    for (int a = 0; a < Q; a++) begin
      update = stored[a] - old_reply[a] - least + new_reply[a];
      expected[a] = update > PosteriorMax ? PosteriorMax : update;
      if (update > PosteriorMax) saturates = 1'b1;
      if (stored[a] < 2 ** LEAST_BITS) was_bounded = 1'b1;
      if (written[a] < 2 ** LEAST_BITS) stays_bounded = 1'b1;
    end
  end

  initial assume (!rst_ni);

  always @* begin
    if (rst_ni && &running_q && was_bounded && !load_i) begin
      update_is_exact : assert (written == expected);
      bound_is_kept : assert (stays_bounded);
      saturation : cover (saturates && least < 0);
    end
  end
endmodule

`default_nettype wire
