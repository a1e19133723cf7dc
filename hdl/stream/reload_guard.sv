`default_nettype none

// Keeps a damaged reload image from going live; docs/reloading.md gives the protocol. It stands
// between the register port and the loaders, and sums the sizes and table words that they accept.
//
// An image of format 2 says so in two writes, FORMAT and CHECK. Either makes the check binding, so
// the loss of one does not turn it into an image of format 1, which has no check value.
module reload_guard (
    input wire clk_i,
    input wire rst_ni,

    input wire [4:0] address_i,
    input wire [31:0] data_i,
    input wire write_i,
    output logic write_allowed_o,
    output logic loader_write_o,
    input wire loader_allows_i,
    input wire open_i,  // the loaders hold new frames back

    input  wire  [ 4:0] read_address_i,
    input  wire  [31:0] loader_data_i,
    output logic [31:0] read_data_o,

    // A frame counts until its last beat has left, so that `trusted_o` is that of its own code.
    input wire frame_enters_i,
    input wire frame_leaves_i,
    output logic empty_o,
    output logic trusted_o  // the code in use is the one that the user last chose
);
  localparam logic [4:0] Status = 5'h00, Format = 5'h00, Signature = 5'h04, Edges = 5'h10;
  localparam logic [4:0] Command = 5'h14, Data = 5'h18, Check = 5'h1C;
  localparam logic [31:0] Open = 32'd1, Commit = 32'd2, Cancel = 32'd3, CheckedFormat = 32'd2;
  localparam int RefusedBit = 4;

  // The header's last write, if all were accepted and in order: its address. Otherwise zero.
  logic [4:0] header_q;
  logic [31:0] remainder_q, remainder, check_q;
  logic [3:0] frames_q;  // each stage of the streams may hold one
  logic checked_q, filling_q, refused_q, mismatch_q, loaded_q, no_code_q;
  logic own, in_header, in_order, opening, committing, cancelling, vetoed, accepted;

  assign own = address_i == Format || address_i == Check;
  assign in_header = address_i >= Signature && address_i <= Edges;
  assign in_order = address_i == Signature || (header_q != '0 && address_i == header_q + 5'd4);
  assign opening = address_i == Command && data_i == Open;
  assign committing = address_i == Command && data_i == Commit;
  assign cancelling = address_i == Command && data_i == Cancel;
  assign vetoed = checked_q && (opening ? header_q != Check : committing && ~remainder_q != check_q);
  assign loader_write_o = write_i && !own && !vetoed;
  assign accepted = write_i && write_allowed_o;
  assign empty_o = frames_q == '0;
  assign trusted_o = !no_code_q;
  assign read_data_o =
      loader_data_i | (read_address_i == Status ? 32'({no_code_q, refused_q}) << RefusedBit : '0);

  always @* begin
    case (address_i)
      Format:  write_allowed_o = !open_i && data_i == CheckedFormat;
      Check:   write_allowed_o = !open_i && header_q == Edges;
      default: write_allowed_o = loader_allows_i && !vetoed;
    endcase
  end

  crc32_word u_crc (
      .remainder_i(remainder_q),
      .word_i(data_i),
      .remainder_o(remainder)
  );

  always_ff @(posedge clk_i) begin
    frames_q <= frames_q + 4'(frame_enters_i) - 4'(frame_leaves_i);

    if (write_i && !open_i) begin
      if (in_header) header_q <= accepted && in_order ? address_i : '0;
      if (own && !accepted) header_q <= '0;
      if (own || address_i == Signature) checked_q <= own;
    end

    if (accepted) begin
      if (in_header || address_i == Data) remainder_q <= address_i == Signature ? '1 : remainder;
      if (address_i == Check) {header_q, check_q} <= {Check, data_i};
      if (address_i == Data) filling_q <= 1'b1;
      if (committing) {loaded_q, no_code_q} <= 2'b10;
      // The built-in code takes the place of one that was overwritten. After a wrong check value
      // that is nobody's choice.
      if (cancelling && filling_q)
        {loaded_q, no_code_q} <= {1'b0, no_code_q || (loaded_q && mismatch_q)};
      if (committing || cancelling) {header_q, checked_q, filling_q, refused_q, mismatch_q} <= '0;
    end else if (write_i && committing && filling_q) begin
      {refused_q, mismatch_q} <= {1'b1, loader_allows_i};
    end

    if (!rst_ni) begin
      {header_q, checked_q, filling_q, refused_q, mismatch_q, loaded_q, no_code_q, frames_q} <= '0;
    end
  end

`ifndef SYNTHESIS
  contract_assertion u_frames_are_counted (
      .clk_i,
      .rst_ni,
      .broken_i((frame_enters_i && frames_q == '1) || (frame_leaves_i && empty_o))
  );
`endif
endmodule

`default_nettype wire
