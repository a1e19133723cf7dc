`default_nettype none

// The COUNT cheapest entries of a message, for LANES rows, sorted as they arrive. Each cell compares
// the new entry with its own, so there is no search. Of equal entries, the earlier stays ahead.
module entry_sorter #(
    parameter int M = 2,
    parameter int LANES = 3,
    parameter int WIDTH = 8,
    parameter int COUNT = 2
) (
    input wire clk_i,
    input wire insert_i,
    input wire [M-1:0] symbol_i,  // counts up from 0
    input wire [WIDTH*LANES-1:0] cost_i,
    output logic [WIDTH*LANES-1:0] least_o,  // with the entry that is being inserted
    // Moves the last entry to the front. After COUNT turns the list stands as before.
    input wire turn_i,
    output logic [WIDTH*LANES-1:0] cost_o,  // of the last entry
    output logic [M*LANES-1:0] symbol_o
);
  localparam int Planes = M + WIDTH;
  localparam int Plane = COUNT * LANES;

  logic [Planes*Plane-1:0] cells_q, cells_d, offers, shifting, taking;
  logic [Planes*LANES-1:0] offer, last;
  logic [M*LANES-1:0] symbols;
  logic [Plane-1:0] cheaper, vacant, moving, pushed;

  lanes_fill #(
      .LANES(LANES),
      .WIDTH(M)
  ) u_symbols (
      .value_i(symbol_i),
      .lanes_o(symbols)
  );

  always @*
    for (int b = 0; b < Planes; b++)
      last[b*LANES+:LANES] = cells_q[(b+1)*Plane-LANES+:LANES];

  always @* begin
    offer = turn_i ? last : {symbols, cost_i};
    for (int b = 0; b < Planes; b++) offers[b*Plane+:Plane] = {COUNT{offer[b*LANES+:LANES]}};
  end

  lanes_less #(
      .LANES(Plane),
      .WIDTH(WIDTH)
  ) u_cheaper (
      .a_i(offers[WIDTH*Plane-1:0]),
      .b_i(cells_q[WIDTH*Plane-1:0]),
      .less_o(cheaper)
  );

  // A cell that moves takes its neighbour's entry if that moves too, and otherwise the offer.
  always @* begin
    for (int c = 0; c < COUNT; c++) begin
      vacant[c*LANES+:LANES] = {LANES{turn_i || (insert_i && c >= 32'(symbol_i))}};
    end
    moving   = vacant | (insert_i ? cheaper : '0);
    pushed   = moving << LANES;
    shifting = {Planes{pushed}};
    taking   = {Planes{moving & ~pushed}};
    cells_d  = ((cells_q << LANES) & shifting) | (offers & taking) | (cells_q & {Planes{~moving}});
    for (int b = 0; b < WIDTH; b++) least_o[b*LANES+:LANES] = cells_d[b*Plane+:LANES];
  end

  always_ff @(posedge clk_i) cells_q <= cells_d;

  assign {symbol_o, cost_o} = last;
endmodule

`default_nettype wire
