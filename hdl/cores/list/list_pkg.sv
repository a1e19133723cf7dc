`default_nettype none

// Constants of the list core. docs/cores/list.md describes its rule and its pipeline.
//
// A list is a stream of entries {cost, symbol}, one a cycle, cheapest first. A start pulse comes a
// cycle before entry 0. A cost of all ones marks a place that has no entry.
package list_pkg;
  // Not every top level uses every name.
  // verilator lint_off UNUSEDPARAM
  // An elementary node merges this many sorted runs of pairs.
  localparam int Runs = 6;
  // Cycles from an entry into an elementary node to the same place of the list that comes out.
  localparam int NodeLatency = 7;
  // The `lead` of an edge that is not the first of its row: see list_sequencer.
  localparam int InsideRow = 3;
  // verilator lint_on UNUSEDPARAM

  // Cycles from one list to the next. An elementary node is fed its own last result, and the first
  // entries of a list from few candidates may come too late for that.
  function automatic int period(input int candidates);
    period = candidates < 29 ? candidates + 4 : candidates;
  endfunction

  // For short counters. With `+`, an FPGA's tools build a carry chain, whose two ends cost more
  // than all of this.
  function automatic logic [7:0] plus_one(input logic [7:0] x);
    plus_one = x ^ {&x[6:0], &x[5:0], &x[4:0], &x[3:0], &x[2:0], &x[1:0], x[0], 1'b1};
  endfunction

  function automatic logic [7:0] minus_one(input logic [7:0] x);
    minus_one = ~plus_one(~x);
  endfunction

  // Bits of the size of a bit's LLR.
  function automatic int size_bits(input int llr_bits, input int posterior_bits);
    size_bits = llr_bits - 1 < posterior_bits ? llr_bits - 1 : posterior_bits;
  endfunction

  // What a column keeps of the channel: {ranks, sizes, hard decision}.
  function automatic int channel_bits(input int m, input int size_width);
    channel_bits = m * ($clog2(m) + size_width + 1);
  endfunction

  // Byte p is pattern p. Its bit r says whether to flip the bit of rank r, which weighs r + 1.
  // Patterns are in order of weight and then of value, and begin again after the last.
  function automatic logic [511:0] patterns(input int m);
    int count, weight;
    patterns = '0;
    count = 0;
    for (int wanted = 0; wanted <= 21 && count < 64; wanted++) begin
      for (int pattern = 0; pattern < 2 ** m; pattern++) begin
        weight = 0;
        for (int r = 0; r < m; r++) weight = weight + ((pattern >> r) & 1) * (r + 1);
        if (weight == wanted && count < 64) begin
          patterns = patterns | (512'(pattern) << (8 * count));
          count = count + 1;
        end
      end
    end
    if (m < 6)
      for (int span = 2 ** m; span < 64; span = 2 * span) patterns |= patterns << (8 * span);
  endfunction

  // Byte a is 1 / a, from the table of gf_pkg::powers.
  function automatic logic [2047:0] inverses(input int m, input logic [2047:0] powers);
    inverses = '0;
    for (int e = 0; e < 2 ** m - 1; e++) begin
      inverses = inverses | (2048'(powers[(2**m-1-e)*8+:8]) << (8 * 32'(powers[e*8+:8])));
    end
  endfunction
endpackage

`default_nettype wire
