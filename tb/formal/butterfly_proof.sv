`default_nettype none

// The butterfly is an xor: slot s takes slot s xor control, for any data.
module butterfly_proof #(
    parameter int SLOTS  = 4,
    parameter int STAGES = 2
) (
    input wire clk_i,
    input wire [STAGES-1:0] control_i,
    input wire [SLOTS-1:0][1:0] data_i
);
  logic [SLOTS-1:0][1:0] moved, expected;

  shuffle_butterfly #(
      .SLOTS (SLOTS),
      .LANES (2),
      .WIDTH (1),
      .STAGES(STAGES)
  ) u_dut (
      .slots_i(data_i),
      .control_i,
      .slots_o(moved)
  );

  genvar slot;
  generate
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin : g_slot
      assign expected[slot] = data_i[slot^control_i];
    end
  endgenerate

  always @* begin
    is_xor : assert (moved == expected);
    every_stage_crosses : cover (&control_i && moved != data_i);
  end
endmodule

`default_nettype wire
