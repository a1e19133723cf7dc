`default_nettype none

// Packs the message symbols of a stream of words into beats of the same width. A table has a step
// for each run of them within a beat in and a beat out, or for a beat that has none:
//
//   {end of the code's steps, the beat in stays, the beat out is full, its symbols now, rotation}
//
// A message's last beat leaves with the word's last, so a table of zeros cannot hold up a frame.
module message_picker #(
    parameter int M = 2,
    parameter int BEAT_SYMBOLS = 1,
    parameter int CODES = 1,
    parameter int STEPS = 9,  // of the table for each code
    parameter int TAG_BITS = 18
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(CODES)-1:0] code_i,  // of the word on the input
    output logic [nbldpc_pkg::index_bits(CODES*STEPS)-1:0] step_o,
    // The table's entry for the last cycle's step.
    input wire [2+$clog2(BEAT_SYMBOLS+1)+nbldpc_pkg::index_bits(BEAT_SYMBOLS):0] entry_i,
    input wire valid_i,
    output logic ready_o,
    input wire [BEAT_SYMBOLS*8-1:0] data_i,
    input wire last_i,
    input wire [TAG_BITS-1:0] tag_i,
    output logic valid_o,
    input wire ready_i,
    output logic [BEAT_SYMBOLS*8-1:0] data_o,
    output logic last_o,
    output logic [TAG_BITS-1:0] tag_o
);
  localparam int StepBits = nbldpc_pkg::index_bits(CODES * STEPS);
  localparam int RotationBits = nbldpc_pkg::index_bits(BEAT_SYMBOLS);
  localparam int Bits = BEAT_SYMBOLS * 8;

  logic [StepBits-1:0] step_q;
  logic [RotationBits-1:0] rotation;
  logic [$clog2(BEAT_SYMBOLS+1)-1:0] filled, filled_q;
  logic [Bits-1:0] rotated;
  logic ends, stays, full, begun_q, room, moving, done;

  assign {ends, stays, full, filled, rotation} = entry_i;
  assign room = !valid_o || ready_i;
  assign ready_o = begun_q && room && (BEAT_SYMBOLS == 1 || !stays || ends);
  assign moving = begun_q && room && valid_i;
  assign done = valid_i && ready_o && last_i;
  assign step_o = !begun_q ? StepBits'(32'(code_i) * STEPS) : step_q + StepBits'(moving && !ends);

  always @* begin
    rotated = data_i;
    for (int b = 0; b < RotationBits; b++) begin
      if (rotation[b]) rotated = Bits'({rotated, rotated} >> (8 << b));
    end
  end

  always_ff @(posedge clk_i) begin
    step_q  <= step_o;
    begun_q <= (begun_q || valid_i) && !done;
    if (room) valid_o <= done || (moving && full);
    if (moving) begin
      for (int s = 0; s < BEAT_SYMBOLS; s++) begin
        if (s >= filled_q) data_o[s*8+:8] <= s < filled ? 8'(rotated[s*8+:M]) : 8'd0;
      end
      filled_q <= done || full ? '0 : filled;
      {last_o, tag_o} <= {done, tag_i};
    end

    if (!rst_ni) {begun_q, filled_q, valid_o, data_o, last_o, tag_o} <= '0;
  end
endmodule

`default_nettype wire
