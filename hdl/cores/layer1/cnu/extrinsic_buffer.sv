`default_nettype none

// Holds the message on one edge of LANES rows from its arrival until its reply is out, and gives
// its entries less their minimum. With NM below the field size it also lists the NM cheapest.
module extrinsic_buffer #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int POSTERIOR_BITS = 7,
    parameter int NM = 2 ** M
) (
    input wire clk_i,
    input wire [(POSTERIOR_BITS+1)*LANES-1:0] sum_i,  // a cycle before its write
    input wire write_i,
    input wire [M-1:0] write_entry_i,  // 0 first
    input wire last_i,  // the new minimum applies from the next cycle on
    input wire read_i,
    input wire [M-1:0] read_entry_i,
    // verilator lint_off UNUSEDSIGNAL
    input wire listing_i,  // a cycle after a read: take the list's entry in its place
    input wire turn_i,  // and go on to the list's next
    // verilator lint_on UNUSEDSIGNAL
    output logic [M*LANES-1:0] symbol_o,  // of that entry, at once
    output logic [POSTERIOR_BITS*LANES-1:0] extrinsic_o  // two cycles after a read; saturated
);
  localparam int SumBits = POSTERIOR_BITS + 1;

  logic [SumBits*LANES-1:0] sum_q, stored, chosen, least, minimum_q, normalised;
  logic [POSTERIOR_BITS*LANES-1:0] saturated;

  message_memory #(
      .WIDTH(SumBits * LANES),
      .DEPTH(2 ** M)
  ) u_sums (
      .clk_i,
      .write_i,
      .write_address_i(write_entry_i),
      .write_data_i(sum_q),
      .read_i,
      .read_address_i(read_entry_i),
      .read_data_o(stored)
  );

  generate
    if (NM < 2 ** M) begin : g_list
      logic [SumBits*LANES-1:0] listed;

      // Clipping comes later and keeps the order, but for ties at full scale, which do not matter.
      entry_sorter #(
          .M(M),
          .LANES(LANES),
          .WIDTH(SumBits),
          .COUNT(NM)
      ) u_sorter (
          .clk_i,
          .insert_i(write_i),
          .symbol_i(write_entry_i),
          .cost_i  (sum_q),
          .least_o (least),
          .turn_i,
          .cost_o  (listed),
          .symbol_o
      );

      assign chosen = listing_i ? listed : stored;
    end else begin : g_minimum
      logic [SumBits*LANES-1:0] least_q;

      lanes_min #(
          .LANES(LANES),
          .WIDTH(SumBits)
      ) u_least (
          .a_i  (sum_q),
          .b_i  (least_q),
          .min_o(least)
      );

      always_ff @(posedge clk_i) least_q <= write_i ? least : '1;

      assign chosen   = stored;
      assign symbol_o = '0;
    end
  endgenerate

  lanes_subtract #(
      .LANES(LANES),
      .WIDTH(SumBits)
  ) u_normalise (
      .a_i(chosen),
      .b_i(minimum_q),
      .difference_o(normalised)
  );
  // It can saturate here already, since its sum with the reply will.
  lanes_clip #(
      .LANES(LANES),
      .IN_WIDTH(SumBits),
      .OUT_WIDTH(POSTERIOR_BITS)
  ) u_saturate (
      .value_i  (normalised),
      .clipped_o(saturated)
  );

  always_ff @(posedge clk_i) begin
    sum_q <= sum_i;
    if (write_i && last_i) minimum_q <= least;
    extrinsic_o <= saturated;
  end
endmodule

`default_nettype wire
