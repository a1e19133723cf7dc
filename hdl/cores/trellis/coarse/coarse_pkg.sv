`default_nettype none

// The pipeline of the coarse rule, and the widths that its modules share. Stages count as in
// trellis_pkg. A posterior or a leader can be read again eight cycles after it was read.
package coarse_pkg;
  // Not every top level uses every name.
  // verilator lint_off UNUSEDPARAM
  localparam int StageLeader = 1;  // address the leaders
  localparam int StageRead = 2;  // address the posteriors, expand the old record
  localparam int StageDelta = 5;  // take Q to its new leader, and find its levels
  localparam int StageFetch = 6;  // when loading, address the input buffer
  localparam int StageLead = 8;  // write the leader
  localparam int StageWrite = 9;  // L = Q + R; store the record
  localparam int StageSyndrome = 11;  // the hard decisions are out
  localparam int StageVerdict = 12;

  localparam int ReplyBits = 3;  // the four levels cost 0, 1, 2 and 4
  // verilator lint_on UNUSEDPARAM

  // Bits of a channel LLR's size.
  function automatic int size_bits(input int llr_limit);
    size_bits = $clog2(llr_limit + 1);
  endfunction

  // A row's replies, compressed: see coarse_cnu.
  function automatic int column_bits(input int m, input int blocks);
    column_bits = 2 * 2 ** m * (2 + $clog2(blocks));
  endfunction
endpackage

`default_nettype wire
