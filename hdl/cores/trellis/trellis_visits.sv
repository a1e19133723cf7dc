`default_nettype none

// Which pass is writing a block column. Its writes come in whole runs of LANES, one for each layer
// that has a block there, so counting them tells.
module trellis_visits #(
    parameter int LANES = 3,
    parameter int LAYERS = 2,
    parameter logic [LAYERS*8-1:0] FACTORS = '0  // see trellis_pkg
) (
    input wire clk_i,
    input wire rst_ni,
    input wire write_i,
    input wire load_i,
    output logic [LAYERS:0] pass_o  // one bit is set: 0 for the load, and l + 1 for layer l
);
  localparam int First = trellis_pkg::next_layer(2048'(FACTORS), LAYERS, LAYERS - 1);

  logic [$clog2(LANES)-1:0] count_q;
  logic [LAYERS-1:0] layer_q, following;
  logic run_ends;

  assign run_ends = 32'(count_q) == LANES - 1;
  assign pass_o   = {layer_q & {LAYERS{!load_i}}, load_i};

  genvar layer;
  generate
    for (layer = 0; layer < LAYERS; layer = layer + 1) begin : g_layer
      localparam int Before = trellis_pkg::previous_layer(2048'(FACTORS), LAYERS, layer);

      assign following[layer] = FACTORS[layer*8+:8] != trellis_pkg::ZeroBlock && layer_q[Before];
    end
  endgenerate

  always_ff @(posedge clk_i) begin
    if (write_i && !load_i) begin
      count_q <= run_ends ? '0 : count_q + 1'b1;
      if (run_ends) layer_q <= following;
    end
    if (!rst_ni) begin
      count_q <= '0;
      layer_q <= LAYERS'(1) << First;
    end
  end
endmodule

`default_nettype wire
