`default_nettype none

// layer1_edge equals arithmetic on 16-bit integers, which are too wide to wrap.
module layer1_edge_proof #(
    parameter int MESSAGE_BITS   = 5,
    parameter int POSTERIOR_BITS = 7
) (
    input wire clk_i,
    input wire has_old_i,
    input wire [MESSAGE_BITS-1:0] old_i,
    input wire [MESSAGE_BITS-1:0] reply_i,
    input wire [POSTERIOR_BITS-1:0] posterior_i,
    input wire [POSTERIOR_BITS-1:0] extrinsic_i
);
  localparam int FullScale = 2 ** MESSAGE_BITS - 1;
  localparam int PosteriorMax = 2 ** POSTERIOR_BITS - 1;

  logic [  MESSAGE_BITS-1:0] new_o;
  logic [  POSTERIOR_BITS:0] sum_o;
  logic [POSTERIOR_BITS-1:0] posterior_o;

  layer1_edge #(
      .LANES(1),
      .MESSAGE_BITS(MESSAGE_BITS),
      .POSTERIOR_BITS(POSTERIOR_BITS)
  ) u_dut (
      .*
  );

  logic started_q = 1'b0;
  logic [15:0] updated_q;

  always_ff @(posedge clk_i) {started_q, updated_q} <= {1'b1, 16'(extrinsic_i) + 16'(reply_i)};

  always @* begin
    sum_is_exact : assert (sum_o == 16'(posterior_i + FullScale - (has_old_i ? old_i : 0)));
    if (started_q) begin
      update_saturates :
      assert (posterior_o == (updated_q > PosteriorMax ? PosteriorMax : updated_q));
      saturation : cover (updated_q > PosteriorMax && sum_o[POSTERIOR_BITS]);
    end
  end
endmodule

`default_nettype wire
