`default_nettype none

// The register port keeps the AXI4-Lite rules. Each request is taken promptly and gets exactly one
// response, the right one, and each whole-word write gives exactly one strobe.
module axi_lite_port_proof (
    input wire clk_i,
    input wire rst_ni,
    input wire s_axil_awvalid,
    input wire s_axil_wvalid,
    input wire [3:0] s_axil_wstrb,
    input wire s_axil_bready,
    input wire s_axil_arvalid,
    input wire s_axil_rready,
    input wire write_allowed_i,
    input wire read_allowed_i,
    input wire [31:0] read_data_i
);
  localparam logic [1:0] Okay = 2'b00;
  localparam logic [1:0] SlaveError = 2'b10;

  logic s_axil_awready, s_axil_wready, s_axil_bvalid, s_axil_arready, s_axil_rvalid, write_o;
  logic [1:0] s_axil_bresp, s_axil_rresp;
  logic [31:0] s_axil_rdata;

  axi_lite_port u_dut (.*);

  handshake_rules #(
      .ASSUMED(1)
  ) u_aw (
      .valid_i  (s_axil_awvalid),
      .ready_i  (s_axil_awready),
      .payload_i(1'b0),
      .*
  );
  handshake_rules #(
      .WIDTH  (4),
      .ASSUMED(1)
  ) u_w (
      .valid_i  (s_axil_wvalid),
      .ready_i  (s_axil_wready),
      .payload_i(s_axil_wstrb),
      .*
  );
  handshake_rules #(
      .ASSUMED(1)
  ) u_ar (
      .valid_i  (s_axil_arvalid),
      .ready_i  (s_axil_arready),
      .payload_i(1'b0),
      .*
  );
  handshake_rules #(
      .WIDTH(2)
  ) u_b (
      .valid_i  (s_axil_bvalid),
      .ready_i  (s_axil_bready),
      .payload_i(s_axil_bresp),
      .*
  );
  handshake_rules #(
      .WIDTH(34)
  ) u_r (
      .valid_i  (s_axil_rvalid),
      .ready_i  (s_axil_rready),
      .payload_i({s_axil_rresp, s_axil_rdata}),
      .*
  );

  logic address_taken, data_taken, read_taken, write_waits, write_waited_q;
  logic [1:0] writes_owed_q, reads_owed_q, write_answer_q;
  logic [33:0] read_answer_q;

  assign address_taken = s_axil_awvalid && s_axil_awready;
  assign data_taken = s_axil_wvalid && s_axil_wready;
  assign read_taken = s_axil_arvalid && s_axil_arready;
  assign write_waits = s_axil_awvalid && s_axil_wvalid && writes_owed_q == 0 && !data_taken;

  always_ff @(posedge clk_i) begin
    writes_owed_q  <= writes_owed_q + data_taken - (s_axil_bvalid && s_axil_bready);
    reads_owed_q   <= reads_owed_q + read_taken - (s_axil_rvalid && s_axil_rready);
    write_waited_q <= write_waits;
    if (data_taken) write_answer_q <= &s_axil_wstrb && write_allowed_i ? Okay : SlaveError;
    if (read_taken) read_answer_q <= {read_allowed_i ? Okay : SlaveError, read_data_i};
    if (!rst_ni) {writes_owed_q, reads_owed_q, write_waited_q} <= '0;
  end

  initial assume (!rst_ni);

  always @* begin
    if (rst_ni) begin
      address_with_data : assert (address_taken == data_taken);
      one_strobe_a_write : assert (write_o == (data_taken && &s_axil_wstrb));
      one_response_a_write : assert (writes_owed_q == s_axil_bvalid);
      one_response_a_read : assert (reads_owed_q == s_axil_rvalid);
      if (s_axil_bvalid) right_write_response : assert (s_axil_bresp == write_answer_q);
      if (s_axil_rvalid)
        right_read_response : assert ({s_axil_rresp, s_axil_rdata} == read_answer_q);
      write_is_taken : assert (!(write_waits && write_waited_q));
      if (reads_owed_q == 0) read_is_taken : assert (s_axil_arready);

      second_write_while_read_stalls :
      cover (write_o && s_axil_bresp == SlaveError && s_axil_rvalid && !s_axil_rready);
    end
  end
endmodule

`default_nettype wire
