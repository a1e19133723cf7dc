`default_nettype none

// The registers through which a new code is loaded; docs/reloading.md gives the protocol.
//
// Sizes and signature are checked before any table is touched, table words are taken only between
// frames, and a code goes live only when all of it has arrived. Anything else is refused.
module code_loader #(
    parameter int RELOADABLE = 1,  // 0 refuses every write
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4,
    parameter int LAYER_BITS = 8,  // of an entry of the layer table
    parameter int TAP_BITS = 0  // of the one entry of the tap table; 0 if there is none
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire         write_i,
    input  wire  [ 4:0] write_address_i,
    input  wire  [31:0] write_data_i,
    output logic        write_allowed_o,
    input  wire  [ 4:0] read_address_i,
    output logic        read_allowed_o,
    output logic [31:0] read_data_o,

    input wire idle_i,  // no frame is in the decoder
    output logic hold_o,  // start no new frame
    output logic use_loaded_o,
    output logic [15:0] last_layer_o,  // these three are of the loaded code
    output logic [15:0] last_block_o,
    output logic [15:0] last_edge_o,
    output logic [3:0] table_write_o,  // {taps, edges, blocks, layers}
    output logic [15:0] table_address_o,
    output logic [(LAYER_BITS+TAP_BITS+31)/32*32-1:0] table_entry_o
);
  localparam logic [4:0] Status = 5'h00, Signature = 5'h04, Layers = 5'h08, Blocks = 5'h0C;
  localparam logic [4:0] Edges = 5'h10, Command = 5'h14, Data = 5'h18;
  localparam logic [31:0] Open = 32'd1, Commit = 32'd2, Cancel = 32'd3;
  localparam logic [2:0] Tables = TAP_BITS > 0 ? 3'd4 : 3'd3;
  localparam int Words = (LAYER_BITS + TAP_BITS + 31) / 32;

  logic [3:0] declared_q;  // {edges, blocks, layers, signature} have been accepted
  logic [15:0] last_layer_q, last_block_q, last_edge_q, address_q, last_address, last_word, word_q;
  logic [ 2:0] table_q;
  logic [31:0] size_less_one;
  logic accepted, complete, entry_ends;

  assign size_less_one = write_data_i - 1;
  assign complete = table_q == Tables;
  assign entry_ends = word_q == last_word;
  assign accepted = write_i && write_allowed_o;

  always @* begin
    case (table_q)
      3'd0: {last_address, last_word} = {last_layer_q, 16'((LAYER_BITS - 1) / 32)};
      3'd1: {last_address, last_word} = {last_block_q, 16'd0};
      3'd2: {last_address, last_word} = {last_edge_q, 16'd0};
      default: {last_address, last_word} = {16'd0, 16'((TAP_BITS - 1) / 32)};
    endcase

    case (write_address_i)
      Signature: write_allowed_o = !hold_o && write_data_i == SIGNATURE;
      Layers: write_allowed_o = !hold_o && size_less_one < MAX_LAYERS;
      Blocks: write_allowed_o = !hold_o && size_less_one < MAX_BLOCKS;
      Edges: write_allowed_o = !hold_o && size_less_one < MAX_EDGES;
      Command: begin
        write_allowed_o = write_data_i == Cancel
            || (write_data_i == Open && !hold_o && declared_q == '1)
            || (write_data_i == Commit && hold_o && complete);
      end
      Data: write_allowed_o = hold_o && idle_i && !complete;
      default: write_allowed_o = 1'b0;
    endcase
    if (RELOADABLE == 0) write_allowed_o = 1'b0;

    read_allowed_o = 1'b1;
    case (read_address_i)
      Status: read_data_o = 32'({RELOADABLE != 0, use_loaded_o, hold_o && idle_i, hold_o});
      Signature: read_data_o = SIGNATURE;
      Layers: read_data_o = MAX_LAYERS;
      Blocks: read_data_o = MAX_BLOCKS;
      Edges: read_data_o = MAX_EDGES;
      default: {read_allowed_o, read_data_o} = '0;
    endcase
  end

  always_ff @(posedge clk_i) begin
    table_write_o <= '0;

    // A refused value also withdraws the one before it, so that Open is refused in turn.
    if (write_i && !hold_o) begin
      case (write_address_i)
        Signature: declared_q[0] <= accepted;
        Layers: {declared_q[1], last_layer_q} <= {accepted, size_less_one[15:0]};
        Blocks: {declared_q[2], last_block_q} <= {accepted, size_less_one[15:0]};
        Edges: {declared_q[3], last_edge_q} <= {accepted, size_less_one[15:0]};
        default: ;
      endcase
    end

    if (accepted && write_address_i == Command) begin
      hold_o <= write_data_i == Open;
      {declared_q, table_q, address_q, word_q} <= '0;
      if (write_data_i == Commit) begin
        use_loaded_o <= 1'b1;
        {last_layer_o, last_block_o, last_edge_o} <= {last_layer_q, last_block_q, last_edge_q};
      end
    end

    if (accepted && write_address_i == Data) begin
      use_loaded_o <= 1'b0;  // the code loaded before is being overwritten
      for (int w = 0; w < Words; w++) begin
        if (32'(word_q) == w) table_entry_o[w*32+:32] <= write_data_i;
      end
      word_q <= entry_ends ? '0 : word_q + 1'b1;
      if (entry_ends) begin
        table_write_o <= 4'd1 << table_q;
        table_address_o <= address_q;
        address_q <= address_q == last_address ? '0 : address_q + 1'b1;
        if (address_q == last_address) table_q <= table_q + 1'b1;
      end
    end

    // Constant zeros let synthesis drop all of this from a core that cannot be reloaded.
    if (!rst_ni || RELOADABLE == 0) {hold_o, use_loaded_o, declared_q, table_write_o} <= '0;
  end
endmodule

`default_nettype wire
