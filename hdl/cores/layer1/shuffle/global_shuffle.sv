`default_nettype none

// The global shuffle network of Fig. 2, in both directions. A link joins a VNU slot to a port of
// the CNUs at a wired rotation; CNU r meets lane r + rotation. Each layer enables some links.
//
// `fixed`, `benes` and `butterfly` need nothing more. `flexible` and `unified` add a shifter to
// each slot, set once for a code. `barrel` adds one to each port, set for each layer.
module global_shuffle #(
    parameter int M = 2,
    parameter int SLOTS = 3,
    parameter int PORTS = 2,
    parameter int WIDTH = 4,  // towards the CNUs
    parameter int SLOT_SHIFTERS = 0,
    parameter int PORT_SHIFTERS = 0,
    parameter int LINKS = 2,
    // Tables of bytes, the first in the lowest bits.
    parameter logic [LINKS*8-1:0] LINK_SLOTS = 16'h02_01,
    parameter logic [LINKS*8-1:0] LINK_PORTS = 16'h01_00,
    parameter logic [LINKS*8-1:0] LINK_ROTATIONS = 16'h01_02,
    parameter int RETURN_EXTRA_BITS = 1,  // the way back has this many bits more
    // With 2, the way back has its own enables and port rotations, above the others.
    parameter int SETTINGS = 1
) (
    input wire [SETTINGS*LINKS-1:0] enable_i,  // at most one link a slot and a port
    // Unused without their shifters.
    // verilator lint_off UNUSEDSIGNAL
    input wire [SLOTS*M-1:0] slot_rotations_i,
    input wire [SETTINGS*PORTS*M-1:0] port_rotations_i,
    // verilator lint_on UNUSEDSIGNAL
    output logic [SLOTS-1:0] slot_active_o,  // on the way back
    output logic [PORTS-1:0] port_active_o,  // towards the CNUs
    input wire [SLOTS*WIDTH*(2**M-1)-1:0] slot_messages_i,
    output logic [PORTS*WIDTH*(2**M-1)-1:0] port_messages_o,
    input wire [PORTS*(WIDTH+RETURN_EXTRA_BITS)*(2**M-1)-1:0] port_addends_i,
    output logic [SLOTS*(WIDTH+RETURN_EXTRA_BITS)*(2**M-1)-1:0] slot_addends_o
);
  localparam int Lanes = 2 ** M - 1;
  localparam int ReturnWidth = WIDTH + RETURN_EXTRA_BITS;
  localparam int Back = SETTINGS - 1;

  logic [SLOTS*WIDTH*Lanes-1:0] slot_messages;
  logic [PORTS*WIDTH*Lanes-1:0] port_messages;
  logic [PORTS*ReturnWidth*Lanes-1:0] port_addends;
  logic [SLOTS*ReturnWidth*Lanes-1:0] slot_addends;

  always @* begin
    slot_active_o = '0;
    port_active_o = '0;
    for (int k = 0; k < LINKS; k++) begin
      slot_active_o |= SLOTS'(enable_i[Back*LINKS+k]) << LINK_SLOTS[k*8+:8];
      port_active_o |= PORTS'(enable_i[k]) << LINK_PORTS[k*8+:8];
    end
  end

  link_network #(
      .SOURCES(SLOTS),
      .TARGETS(PORTS),
      .LANES(Lanes),
      .WIDTH(WIDTH),
      .LINKS(LINKS),
      .LINK_SOURCES(LINK_SLOTS),
      .LINK_TARGETS(LINK_PORTS),
      .LINK_ROTATIONS(LINK_ROTATIONS)
  ) u_to_checks (
      .sources_i(slot_messages),
      .enable_i (enable_i[0+:LINKS]),
      .targets_o(port_messages)
  );

  link_network #(
      .SOURCES(PORTS),
      .TARGETS(SLOTS),
      .LANES(Lanes),
      .WIDTH(ReturnWidth),
      .REVERSE(1),
      .LINKS(LINKS),
      .LINK_SOURCES(LINK_PORTS),
      .LINK_TARGETS(LINK_SLOTS),
      .LINK_ROTATIONS(LINK_ROTATIONS)
  ) u_to_variables (
      .sources_i(port_addends),
      .enable_i (enable_i[Back*LINKS+:LINKS]),
      .targets_o(slot_addends)
  );

  generate
    if (SLOT_SHIFTERS != 0) begin : g_slot_shifters
      shuffle_barrel #(
          .SLOTS(SLOTS),
          .LANES(Lanes),
          .WIDTH(WIDTH)
      ) u_to_checks (
          .slots_i  (slot_messages_i),
          .control_i(slot_rotations_i),
          .slots_o  (slot_messages)
      );
      shuffle_barrel #(
          .SLOTS  (SLOTS),
          .LANES  (Lanes),
          .WIDTH  (ReturnWidth),
          .REVERSE(1)
      ) u_to_variables (
          .slots_i  (slot_addends),
          .control_i(slot_rotations_i),
          .slots_o  (slot_addends_o)
      );
    end else begin : g_slot_wires
      assign slot_messages  = slot_messages_i;
      assign slot_addends_o = slot_addends;
    end
  endgenerate

  generate
    if (PORT_SHIFTERS != 0) begin : g_port_shifters
      shuffle_barrel #(
          .SLOTS(PORTS),
          .LANES(Lanes),
          .WIDTH(WIDTH)
      ) u_to_checks (
          .slots_i  (port_messages),
          .control_i(port_rotations_i[0+:PORTS*M]),
          .slots_o  (port_messages_o)
      );
      shuffle_barrel #(
          .SLOTS  (PORTS),
          .LANES  (Lanes),
          .WIDTH  (ReturnWidth),
          .REVERSE(1)
      ) u_to_variables (
          .slots_i  (port_addends_i),
          .control_i(port_rotations_i[Back*PORTS*M+:PORTS*M]),
          .slots_o  (port_addends)
      );
    end else begin : g_port_wires
      assign port_messages_o = port_messages;
      assign port_addends = port_addends_i;
    end
  endgenerate
endmodule

`default_nettype wire
