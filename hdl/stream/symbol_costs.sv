`default_nettype none

// From what the stream carries for one symbol to the cost of each of its 2^M values: the sum of
// |LLR| over the bits that the value denies. With COST_INPUT the stream has the costs themselves.
// Bytes beyond LLR_BITS or POSTERIOR_BITS saturate.
module symbol_costs #(
    parameter int M = 2,
    parameter int LLR_BITS = 6,
    parameter int POSTERIOR_BITS = 7,
    parameter int COST_INPUT = 0
) (
    input wire clk_i,
    input wire rst_ni,
    input wire advance_i,  // low stalls the whole pipeline
    input wire valid_i,
    // Byte 0 is the LLR of the most significant bit, or the cost of value 0.
    input wire [8*(COST_INPUT != 0 ? 2**M : M)-1:0] bytes_i,
    output logic valid_o,
    output logic [POSTERIOR_BITS*2**M-1:0] costs_o  // bit planes, a lane for each value
);
  localparam int Q = 2 ** M;
  localparam int P = POSTERIOR_BITS;
  localparam int Latency = COST_INPUT != 0 ? 1 : 3;

  generate
    if (LLR_BITS < 2 || LLR_BITS > 8) begin : g_bad_llr_bits
      error_LLR_BITS_must_be_from_2_to_8 u_error ();
    end
  endgenerate

  logic [Latency-1:0] valid_q;
  logic [P*Q-1:0] costs;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      valid_q <= Latency'({valid_q, valid_i});
      costs_o <= costs;
    end
    if (!rst_ni) valid_q <= '0;
  end

  assign valid_o = valid_q[Latency-1];

  genvar b, half;
  generate
    if (COST_INPUT != 0) begin : g_costs
      logic [8*Q-1:0] planes;

      lanes_transpose #(
          .ROWS(Q),
          .COLUMNS(8)
      ) u_planes (
          .matrix_i(bytes_i),
          .matrix_o(planes)
      );
      lanes_clip #(
          .LANES(Q),
          .IN_WIDTH(10),
          .OUT_WIDTH(P)
      ) u_clip (
          .value_i  ((10 * Q)'(planes)),
          .clipped_o(costs)
      );
    end else begin : g_llrs
      localparam int LowBits = M / 2;
      localparam int Largest = 2 ** P - 1;

      // What it costs to take bit b as 0 or as 1.
      logic [M*8-1:0] zero_cost_q, one_cost_q;

      for (b = 0; b < M; b = b + 1) begin : g_bit
        localparam logic [7:0] Limit = 8'(2 ** (LLR_BITS - 1));
        logic [7:0] llr, size;  // the size is unsigned, so that of -128 fits

        assign llr  = bytes_i[(M-1-b)*8+:8];
        assign size = llr[7] ? -llr : llr;

        always_ff @(posedge clk_i) begin
          if (advance_i) begin
            zero_cost_q[b*8+:8] <= !llr[7] ? '0 : size < Limit ? size : Limit;
            one_cost_q[b*8+:8]  <= llr[7] ? '0 : size < Limit ? size : Limit - 1'b1;
          end
        end
      end

      // Summing each half of the bits first leaves one adder for each value.
      for (half = 0; half < 2; half = half + 1) begin : g_half
        localparam int First = half * LowBits;
        localparam int Bits = half == 0 ? LowBits : M - LowBits;

        logic [2**Bits*P-1:0] sums, sums_q;
        logic [Q*P-1:0] spread;
        logic [P*Q-1:0] planes;
        logic [10:0] sum;

        always @* begin
          for (int value = 0; value < 2 ** Bits; value++) begin
            sum = '0;
            for (int i = 0; i < Bits; i++) begin
              if ((value >> i) % 2 == 1) sum += 11'(one_cost_q[(First+i)*8+:8]);
              else sum += 11'(zero_cost_q[(First+i)*8+:8]);
            end
            sums[value*P+:P] = (sum >> P) != 0 ? P'(Largest) : P'(sum);
          end
        end

        always_ff @(posedge clk_i) if (advance_i) sums_q <= sums;

        always @* for (int a = 0; a < Q; a++) spread[a*P+:P] = sums_q[(a>>First)%2**Bits*P+:P];

        lanes_transpose #(
            .ROWS(Q),
            .COLUMNS(P)
        ) u_planes (
            .matrix_i(spread),
            .matrix_o(planes)
        );
      end

      lanes_add #(
          .LANES(Q),
          .WIDTH(P)
      ) u_add (
          .a_i  (g_half[0].planes),
          .b_i  (g_half[1].planes),
          .sum_o(costs)
      );
    end
  endgenerate
endmodule

`default_nettype wire
