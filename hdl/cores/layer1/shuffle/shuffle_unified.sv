`default_nettype none

// Local shuffle network #4, for both classes: a Benes network, then the lane rotation that
// Class-I needs.
module shuffle_unified #(
    parameter int SLOTS = 4,
    parameter int LANES = 3,
    parameter int WIDTH = 4
) (
    input wire [SLOTS*WIDTH*LANES-1:0] slots_i,
    // {rotation, switches}
    input wire [$clog2(LANES)+nbldpc_pkg::benes_control_bits(SLOTS)-1:0] control_i,
    output logic [SLOTS*WIDTH*LANES-1:0] slots_o
);
  logic [$clog2(LANES)-1:0] rotation;
  logic [nbldpc_pkg::benes_control_bits(SLOTS)-1:0] switches;
  logic [SLOTS*WIDTH*LANES-1:0] permuted;

  assign {rotation, switches} = control_i;

  shuffle_benes #(
      .SLOTS(SLOTS),
      .LANES(LANES),
      .WIDTH(WIDTH)
  ) u_benes (
      .slots_i,
      .control_i(switches),
      .slots_o  (permuted)
  );

  lanes_rotate #(
      .LANES(LANES),
      .WIDTH(SLOTS * WIDTH)
  ) u_rotate (
      .lanes_i (permuted),
      .amount_i(rotation),
      .lanes_o (slots_o)
  );
endmodule

`default_nettype wire
