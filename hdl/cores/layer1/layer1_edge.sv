`default_nettype none

// Steps 1 and 3 of the layered algorithm for one port of the CNUs. They stand here and not in the
// VNUs, because a layer has far fewer edges than a masked code has columns.
module layer1_edge #(
    parameter int LANES = 3,
    parameter int MESSAGE_BITS = 5,
    parameter int POSTERIOR_BITS = 7,  // above MESSAGE_BITS
    parameter int SCALE = 16,
    parameter int OFFSET = 0
) (
    input wire clk_i,
    // Step 1. The sum is L + (full scale - old R): never negative, and too small to wrap.
    input wire [POSTERIOR_BITS*LANES-1:0] posterior_i,  // bit planes
    input wire has_old_i,  // low in the first iteration
    input wire [MESSAGE_BITS*LANES-1:0] old_i,
    output logic [(POSTERIOR_BITS+1)*LANES-1:0] sum_o,
    // Step 3.
    input wire [POSTERIOR_BITS*LANES-1:0] extrinsic_i,
    input wire [MESSAGE_BITS*LANES-1:0] reply_i,
    output logic [MESSAGE_BITS*LANES-1:0] new_o,  // the corrected reply, for the check memory
    output logic [POSTERIOR_BITS*LANES-1:0] posterior_o  // a cycle later
);
  localparam int SumBits = POSTERIOR_BITS + 1;

  logic [  MESSAGE_BITS*LANES-1:0] removed;
  logic [POSTERIOR_BITS*LANES-1:0] updated;

  assign removed = has_old_i ? ~old_i : '1;

  lanes_add #(
      .LANES(LANES),
      .WIDTH(SumBits)
  ) u_remove (
      .a_i((SumBits * LANES)'(posterior_i)),
      .b_i((SumBits * LANES)'(removed)),
      .sum_o
  );

  check_correct #(
      .LANES (LANES),
      .WIDTH (MESSAGE_BITS),
      .SCALE (SCALE),
      .OFFSET(OFFSET)
  ) u_correct (
      .message_i(reply_i),
      .message_o(new_o)
  );
  lanes_add #(
      .LANES(LANES),
      .WIDTH(POSTERIOR_BITS)
  ) u_update (
      .a_i  (extrinsic_i),
      .b_i  ((POSTERIOR_BITS * LANES)'(new_o)),
      .sum_o(updated)
  );

  always_ff @(posedge clk_i) posterior_o <= updated;
endmodule

`default_nettype wire
