`default_nettype none

// The steps of layer1_cnu, and the sizes that its modules must agree on.
package layer1_cnu_pkg;
  // Not every top level uses every name.
  // verilator lint_off UNUSEDPARAM
  localparam int StepBits = 3;
  localparam logic [StepBits-1:0] Idle = 3'd0;
  localparam logic [StepBits-1:0] Forward = 3'd1;  // add an edge of the section's own group
  localparam logic [StepBits-1:0] Across = 3'd2;  // add the next group
  localparam logic [StepBits-1:0] Merge = 3'd3;  // form a reply; only with truncated messages
  localparam logic [StepBits-1:0] Backward = 3'd4;  // add an edge of the group that is answered
  localparam logic [StepBits-1:0] Answer = 3'd5;  // put the replies out

  // Groups of up to this many edges keep all their replies in their section's registers.
  localparam int ShortGroup = 2;
  // verilator lint_on UNUSEDPARAM

  // A third section costs a step of its own, which rows of degree 2 and 4 do not win back.
  function automatic int sections(input int degree, input int nodes);
    sections = nodes == 2 || degree == 2 || degree == 4 ? 2 : 3;
  endfunction

  // Entries that a truncating section takes in a cycle from a message that is not truncated. Long
  // groups have such steps, and this makes them about as short as the others.
  function automatic int word_entries(input int q, input int nm, input int places);
    word_entries = 1;
    for (int entries = 2; entries <= 4; entries = 2 * entries) begin
      if (places > ShortGroup && q / entries >= nm && q / entries >= 4) word_entries = entries;
    end
  endfunction

  // Whole messages go through a section in the order 0, alpha, alpha^2 and so on. Only sums of
  // symbols matter there, so any primitive polynomial will do.
  function automatic int order_polynomial(input int m);
    order_polynomial = m == 5 ? 'h25 : m == 8 ? 'h11d : 2 ** m + 3;
  endfunction
endpackage

`default_nettype wire
