`default_nettype none

// Local shuffle network #2: any Class-I move. Because c and n are coprime, the shifts of groups
// and within groups are together one shift of a ring. Lane l of slot s takes lane l + rotation
// of slot s + shift.
module shuffle_flexible #(
    parameter int SLOTS = 3,
    parameter int LANES = 3,
    parameter int WIDTH = 4
) (
    input  wire  [          SLOTS*WIDTH*LANES-1:0] slots_i,
    input  wire  [$clog2(LANES)+$clog2(SLOTS)-1:0] control_i,  // {rotation, shift}
    output logic [          SLOTS*WIDTH*LANES-1:0] slots_o
);
  logic [$clog2(LANES)-1:0] rotation;
  logic [$clog2(SLOTS)-1:0] shift;
  logic [SLOTS*WIDTH*LANES-1:0] shifted;

  assign {rotation, shift} = control_i;

  lanes_rotate #(
      .LANES(SLOTS),
      .WIDTH(1),
      .LANE_BITS(WIDTH * LANES)
  ) u_ring (
      .lanes_i (slots_i),
      .amount_i(shift),
      .lanes_o (shifted)
  );

  lanes_rotate #(
      .LANES(LANES),
      .WIDTH(SLOTS * WIDTH)
  ) u_rotate (
      .lanes_i (shifted),
      .amount_i(rotation),
      .lanes_o (slots_o)
  );
endmodule

`default_nettype wire
