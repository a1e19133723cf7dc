// A bench without cocotb: it makes noisy frames, and checks the core against the C model through
// the DPI. `make dpi`, in the core's folder, sets the parameters and runs it.
module dpi_bench #(
    parameter int M = 6,
    parameter int N = 88,  // symbols in the longest word
    parameter int CODES = 1,
    parameter int BEAT_SYMBOLS = 1,
    parameter int MESSAGE_OUTPUT = 0,
    parameter int ITERATIONS = 4,
    parameter int EARLY_STOP = 1,
    parameter int LEVEL = 16,  // the LLR of a bit without noise
    parameter int FRAMES = 12
);
  import "DPI-C" function int model_sizes(
    input  int code,
    output int n,
    output int k
  );
  import "DPI-C" function int model_encode(
    input int code,
    input byte unsigned message[N],
    output byte unsigned word[N]
  );
  import "DPI-C" function int model_decode(
    input int code,
    input byte llrs[N*M],
    input int limit,
    input int early_stop,
    output byte unsigned word[N],
    output byte unsigned message[N],
    output int valid,
    output int iterations
  );

  localparam int SettingsBits = CODES > 1 ? 17 : 9;
  localparam int Patience = 100_000 + 5000 * N * ITERATIONS;  // cycles for a frame

  logic clk_i = 1'b0, rst_ni = 1'b0;
  logic s_axis_tvalid = 1'b0, s_axis_tready, s_axis_tlast;
  logic m_axis_tvalid, m_axis_tready = 1'b1, m_axis_tlast;
  logic [BEAT_SYMBOLS*M*8-1:0] s_axis_tdata;
  logic [  BEAT_SYMBOLS*8-1:0] m_axis_tdata;
  logic [7:0] s_axis_tid, m_axis_tid;
  logic [SettingsBits-1:0] s_axis_tuser;
  logic [9:0] m_axis_tuser;

  byte unsigned message[N], word[N];
  byte llrs[N*M];
  int n, k, valid, iterations, valid_frames = 0, waited = 0;
  logic taken = 1'b0;

  nbldpc_decoder u_decoder (.*);

  initial forever #5 clk_i = !clk_i;

  always @(posedge clk_i) begin
    taken  <= s_axis_tvalid && s_axis_tready;
    waited <= taken ? 0 : waited + 1;
    if (waited == Patience) $fatal(1, "FAIL: the core hangs");
  end

  // A codeword, with noise of up to `spread` on each LLR.
  task automatic make_frame(input int code, input int spread);
    if (model_sizes(code, n, k) != 0) $fatal(1, "FAIL: the model has no code %0d", code);
    for (int i = 0; i < N; i++) message[i] = 8'($urandom_range(2 ** M - 1));
    if (model_encode(code, message, word) != 0) $fatal(1, "FAIL: the model cannot encode");
    for (int i = 0; i < n * M; i++) begin
      int noise = $urandom_range(spread) - $urandom_range(spread);
      llrs[i] = 8'((word[i/M][M-1-i%M] ? -LEVEL : LEVEL) + noise);
    end
  endtask

  task automatic send(input int frame, input int code);
    for (int first = 0; first < n; first += BEAT_SYMBOLS) begin
      for (int i = 0; i < BEAT_SYMBOLS * M; i++) begin
        s_axis_tdata[i*8+:8] = first + i / M < n ? llrs[first*M+i] : 8'd0;
      end
      s_axis_tuser = SettingsBits'({8'(code), 1'(EARLY_STOP), 8'(ITERATIONS)});
      {s_axis_tvalid, s_axis_tlast, s_axis_tid} = {1'b1, first + BEAT_SYMBOLS >= n, 8'(frame)};
      do @(negedge clk_i); while (!taken);
    end
    s_axis_tvalid = 1'b0;
  endtask

  task automatic check(input int frame);
    int length = MESSAGE_OUTPUT != 0 ? k : n;
    for (int first = 0; first < length; first += BEAT_SYMBOLS) begin
      do @(negedge clk_i); while (!m_axis_tvalid);
      for (int i = first; i < first + BEAT_SYMBOLS && i < length; i++) begin
        if (m_axis_tdata[(i-first)*8+:8] !== (MESSAGE_OUTPUT != 0 ? message[i] : word[i]))
          $fatal(1, "FAIL: frame %0d, symbol %0d is not the model's", frame, i);
      end
      if ({m_axis_tlast, m_axis_tid} !== {first + BEAT_SYMBOLS >= length, 8'(frame)})
        $fatal(1, "FAIL: frame %0d has the wrong length or ID", frame);
      if (m_axis_tuser !== {1'b0, 1'(valid), 8'(iterations)})
        $fatal(1, "FAIL: frame %0d, the status is not the model's", frame);
    end
  endtask

  initial begin
    repeat (2) @(negedge clk_i);
    rst_ni = 1'b1;
    for (int frame = 0; frame < FRAMES; frame++) begin
      // From frames without an error to frames beyond repair.
      make_frame(frame % CODES, LEVEL + 3 * LEVEL * frame / FRAMES);
      if (model_decode(
              frame % CODES, llrs, ITERATIONS, EARLY_STOP, word, message, valid, iterations
          ) != 0)
        $fatal(1, "FAIL: the model cannot decode");
      send(frame, frame % CODES);
      check(frame);
      valid_frames += valid;
    end
    $display("PASS: %0d frames equal the C model's, %0d of them valid", FRAMES, valid_frames);
    $finish;
  end
endmodule
