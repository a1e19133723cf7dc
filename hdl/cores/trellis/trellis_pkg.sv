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

  // FACTORS describes a block column with a byte for each layer: the exponent of alpha by which all
  // that block's coefficients are multiplied, or this.
  localparam logic [7:0] ZeroBlock = 8'd255;
  // verilator lint_on UNUSEDPARAM

  // The nearest layer after this one, and before it, that has a block in the column. Both wrap.
  function automatic int next_layer(input logic [2047:0] factors, input int layers,
                                    input int layer);
    next_layer = layer;
    for (int ahead = layers; ahead > 0; ahead--) begin
      if (factors[(layer+ahead)%layers*8+:8] != ZeroBlock) next_layer = (layer + ahead) % layers;
    end
  endfunction

  function automatic int previous_layer(input logic [2047:0] factors, input int layers,
                                        input int layer);
    previous_layer = layer;
    for (int ahead = 0; ahead < layers; ahead++) begin
      if (factors[(layer+ahead)%layers*8+:8] != ZeroBlock) begin
        previous_layer = (layer + ahead) % layers;
      end
    end
  endfunction

  // The exponent from a pass's factor to that of the next layer; -1 if the pass has a zero block.
  // Pass 0 is the load, with a factor of 1, and pass l + 1 is layer l.
  function automatic int turn(input int m, input logic [2047:0] factors, input int layers,
                              input int pass);
    int layer, from, to;
    layer = (pass + layers - 1) % layers;
    from = pass == 0 ? 0 : 32'(factors[layer*8+:8]);
    to = next_layer(factors, layers, layer);
    to = 32'(factors[to*8+:8]);
    turn = from == 32'(ZeroBlock) ? -1 : (to + 2 ** m - 1 - from) % (2 ** m - 1);
  endfunction

  // The exponent that takes the last layer's factor off again.
  function automatic int turn_back(input int m, input logic [2047:0] factors, input int layers);
    int last;
    last = previous_layer(factors, layers, 0);
    turn_back = (2 ** m - 1 - 32'(factors[last*8+:8]) % (2 ** m - 1)) % (2 ** m - 1);
  endfunction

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
