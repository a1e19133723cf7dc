`default_nettype none

// The trellis core's pipeline and the widths that its modules share.
package trellis_pkg;
  // A row is in stage s during the s-th cycle after the sequencer issues it. The stalls in the pass
  // table rest on two distances here: StageRead to StageWrite, and StageWrite to StageVerdict.
  // Not every top level uses every name.
  // verilator lint_off UNUSEDPARAM
  localparam int StageRead = 1;  // address the posteriors, expand the old record
  localparam int StageDelta = 4;  // normalise Q and take it to the delta domain
  localparam int StageReply = 9;  // store and expand the new record
  localparam int StageWrite = 10;  // L = Q + R
  localparam int StageSyndrome = 13;  // the hard decisions are out
  localparam int StageVerdict = 14;

  localparam int StallBits = 4;
  // verilator lint_on UNUSEDPARAM

  // When loading, the stage that addresses the input buffer: in time for symbol_costs to deliver.
  function automatic int stage_fetch(input int cost_input);
    stage_fetch = StageWrite - (cost_input != 0 ? 2 : 4);
  endfunction

  // Bits of a reply after scaling and offset; two at least, for the two stages of bounded_minimum.
  function automatic int reply_bits(input int message_bits, input int scale, input int offset);
    int largest;
    largest = (2 ** message_bits - 1) * scale / 16 - offset;
    reply_bits = largest < 4 ? 2 : $clog2(largest + 1);
  endfunction

  // A row's replies, compressed: see trellis_cnu.
  function automatic int record_bits(input int m, input int blocks, input int width);
    record_bits = 2 * (2 ** m - 1) * (width + $clog2(blocks)) + blocks * m;
  endfunction
endpackage

`default_nettype wire
