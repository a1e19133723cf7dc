`default_nettype none

// The registers of a core that cannot be reloaded: they can be read, and refuse every write.
module fixed_registers #(
    parameter logic [31:0] SIGNATURE = 32'h0,
    parameter int MAX_LAYERS = 2,
    parameter int MAX_BLOCKS = 3,
    parameter int MAX_EDGES = 4
) (
    input wire clk_i,
    input wire rst_ni,
    output logic frame_hold,  // never
    input wire register_write,
    input wire [4:0] s_axil_awaddr,
    input wire [31:0] s_axil_wdata,
    output logic register_writable,
    input wire [4:0] s_axil_araddr,
    output logic register_readable,
    output logic [31:0] register_data
);
  logic unused_loaded;
  logic [15:0] unused_layer, unused_block, unused_edge, unused_address;
  logic [ 3:0] unused_write;
  logic [31:0] unused_entry;

  code_loader #(
      .RELOADABLE(0),
      .SIGNATURE (SIGNATURE),
      .MAX_LAYERS(MAX_LAYERS),
      .MAX_BLOCKS(MAX_BLOCKS),
      .MAX_EDGES (MAX_EDGES)
  ) u_code_loader (
      .clk_i,
      .rst_ni,
      .write_i(register_write),
      .write_address_i(s_axil_awaddr),
      .write_data_i(s_axil_wdata),
      .write_allowed_o(register_writable),
      .read_address_i(s_axil_araddr),
      .read_allowed_o(register_readable),
      .read_data_o(register_data),
      .hold_o(frame_hold),
      .idle_i(1'b0),
      .use_loaded_o(unused_loaded),
      .last_layer_o(unused_layer),
      .last_block_o(unused_block),
      .last_edge_o(unused_edge),
      .table_write_o(unused_write),
      .table_address_o(unused_address),
      .table_entry_o(unused_entry)
  );
endmodule

`default_nettype wire
