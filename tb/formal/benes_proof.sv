`default_nettype none

// The Benes network is a permutation for any control word. One copy carries a marker from any slot
// and so names a destination, where a second copy must deliver that slot's data. No two slots can
// then share a destination, since their data may differ.
module benes_proof #(
    parameter int SLOTS = 4
) (
    input wire clk_i,
    input wire [nbldpc_pkg::benes_control_bits(SLOTS)-1:0] control_i,
    input wire [$clog2(SLOTS)-1:0] slot_i,
    input wire [SLOTS-1:0] data_i
);
  logic [SLOTS-1:0] source, destination, moved;

  assign source = SLOTS'(1) << slot_i;

  shuffle_benes #(
      .SLOTS(SLOTS),
      .LANES(1),
      .WIDTH(1)
  ) u_marker (
      .slots_i(source),
      .control_i,
      .slots_o(destination)
  );
  shuffle_benes #(
      .SLOTS(SLOTS),
      .LANES(1),
      .WIDTH(1)
  ) u_data (
      .slots_i(data_i),
      .control_i,
      .slots_o(moved)
  );

  always @* begin
    if (slot_i < SLOTS) begin
      every_slot_arrives : assert (destination != '0);
      data_follows : assert ((moved & destination) == (|(data_i & source) ? destination : '0));
      end_to_end : cover (source[SLOTS-1] && destination[0]);
    end
  end
endmodule

`default_nettype wire
