`default_nettype none

// One table of the code: the built-in one in ROM and, if RELOADABLE, a loaded one in RAM.
module reloadable_table #(
    parameter int WIDTH = 8,
    parameter int DEPTH = 4,
    parameter int USED = DEPTH,  // entries that the built-in code fills
    parameter logic [WIDTH-1:0] MARK = '0,  // bits of which the last of those always has one set
    parameter int RELOADABLE = 0,
    // verilog_lint: waive-start explicit-parameter-storage-type
    parameter FILE = "",
    parameter DATA = 0  // see table_rom
    // verilog_lint: waive-stop explicit-parameter-storage-type
) (
    input wire clk_i,
    input wire rst_ni,
    input wire [nbldpc_pkg::index_bits(DEPTH)-1:0] address_i,
    output logic [WIDTH-1:0] entry_o,  // a cycle after the address
    output logic intact_o,  // the built-in one: see checked_rom
    // From code_loader; unused unless RELOADABLE.
    // verilator lint_off UNUSEDSIGNAL
    input wire use_loaded_i,
    input wire write_i,
    input wire [15:0] write_address_i,
    input wire [WIDTH-1:0] write_entry_i
    // verilator lint_on UNUSEDSIGNAL
);
  logic [WIDTH-1:0] built_in;

  checked_rom #(
      .WIDTH(WIDTH),
      .DEPTH(DEPTH),
      .USED (USED),
      .MARK (MARK),
      .FILE (FILE),
      .DATA (DATA)
  ) u_built_in (
      .clk_i,
      .rst_ni,
      .address_i,
      .entry_o(built_in),
      .intact_o
  );

  generate
    if (RELOADABLE != 0) begin : g_reloadable
      logic [WIDTH-1:0] loaded;

      message_memory #(
          .WIDTH(WIDTH),
          .DEPTH(DEPTH)
      ) u_ram (
          .clk_i,
          .write_i,
          .write_address_i(write_address_i[nbldpc_pkg::index_bits(DEPTH)-1:0]),
          .write_data_i(write_entry_i),
          .read_i(1'b1),
          .read_address_i(address_i),
          .read_data_o(loaded)
      );

      assign entry_o = use_loaded_i ? loaded : built_in;
    end else begin : g_fixed
      assign entry_o = built_in;
    end
  endgenerate
endmodule

`default_nettype wire
