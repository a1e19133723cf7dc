`default_nettype none

// Stops elaboration, as core_check does, on a byte of a wiring table that points nowhere.
module bytes_check #(
    parameter int COUNT = 1,
    parameter logic [COUNT*8-1:0] BYTES = '0,
    parameter int LIMIT = 1,  // every byte is below it,
    parameter int NONE = -1  // or is this
) ();
  genvar first, i;
  generate
    // Older versions of Verilator limit the length of each loop.
    for (first = 0; first < COUNT; first = first + 60) begin : g_part
      for (i = first; i < COUNT && i < first + 60; i = i + 1) begin : g_byte
        localparam int Value = 32'(BYTES[i*8+:8]);

        if (Value >= LIMIT && Value != NONE) begin : g_bad_byte
          error_a_byte_of_a_wiring_parameter_is_out_of_range u_error ();
        end
      end
    end
  endgenerate
endmodule

`default_nettype wire
