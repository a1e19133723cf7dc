// Streams a file of beats through `decoder` with random stalls, and writes the beats that come out.
// It judges only the handshake. soak.py writes the input, and compares the output with the model.
//
// A beat in either file is TDATA, then TLAST and TID as a byte each, then TUSER as four.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <random>
#include <vector>

#include "Vtop.h"

namespace {
using Beat = std::vector<uint8_t>;
constexpr size_t kSideBytes = 6;

[[noreturn]] void fail(const char* problem, unsigned long long frames) {
  std::printf("after %llu frames, %s\n", frames, problem);
  std::exit(1);
}

void drive(Vtop& top, const Beat& beat) {
  const size_t width = beat.size() - kSideBytes;
  uint32_t user;
  std::memcpy(&user, &beat[width + 2], sizeof user);
  std::memset(static_cast<void*>(&top.s_axis_tdata), 0, sizeof top.s_axis_tdata);
  std::memcpy(static_cast<void*>(&top.s_axis_tdata), beat.data(), width);
  top.s_axis_tlast = beat[width];
  top.s_axis_tid = beat[width + 1];
  top.s_axis_tuser = user;
}

void sample(const Vtop& top, Beat& beat) {
  const size_t width = beat.size() - kSideBytes;
  const uint32_t user = top.m_axis_tuser;
  std::memcpy(beat.data(), &top.m_axis_tdata, width);
  beat[width] = top.m_axis_tlast;
  beat[width + 1] = top.m_axis_tid;
  std::memcpy(&beat[width + 2], &user, sizeof user);
}

// Now free, now stalling at random, now blocked for as long as several frames take.
class Stalls {
 public:
  Stalls(uint64_t seed, uint64_t frame_cycles) : random_(seed), frame_cycles_(frame_cycles) {}

  bool next() {
    static constexpr unsigned kSixteenths[] = {0, 0, 0, 2, 5, 8, 13, 16};
    if (left_-- == 0) {
      left_ = random_() % (4 * frame_cycles_);
      sixteenths_ = kSixteenths[random_() % 8];
    }
    return random_() % 16 < sixteenths_;
  }

 private:
  std::mt19937_64 random_;
  uint64_t frame_cycles_, left_ = 0;
  unsigned sixteenths_ = 0;
};
}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) fail("the arguments must be: bytes in, bytes out, frame cycles, seed", 0);
  const auto number = [&](int place) { return std::strtoull(argv[place], nullptr, 10); };
  const uint64_t frame_cycles = number(3), seed = number(4);
  Beat input(number(1) + kSideBytes), output(number(2) + kSideBytes), held = output;
  std::FILE *source = std::fopen("input.bin", "rb"), *sink = std::fopen("output.bin", "wb");
  if (!source || !sink) fail("input.bin or output.bin cannot be opened", 0);

  VerilatedContext context;
  context.randReset(2);
  context.randSeed(static_cast<int>(seed % 1000000007) + 1);
  Vtop top(&context);
  const auto settle = [&](int clock) {
    top.clk_i = clock;
    top.eval();
  };
  top.s_axil_awvalid = top.s_axil_wvalid = top.s_axil_arvalid = 0;
  top.s_axis_tvalid = top.m_axis_tready = top.rst_ni = 0;
  settle(0);
  settle(1);
  top.rst_ni = 1;

  Stalls idle(2 * seed, frame_cycles), busy(2 * seed + 1, frame_cycles);
  unsigned long long sent = 0, received = 0, cycles = 0;
  uint64_t quiet = 0;  // cycles without a beat, in which the bench held nothing up
  uint64_t length = 0;  // beats of the frame that is coming out
  bool offering = false, ended = false, stalled = false;
  // Silence after the last frame shows that none is repeated.
  for (; quiet < 2 * frame_cycles; cycles++) {
    if (!offering && !ended && !idle.next()) {
      offering = std::fread(input.data(), input.size(), 1, source) == 1;
      ended = !offering;
      if (offering) drive(top, input);
    }
    top.s_axis_tvalid = offering;
    top.m_axis_tready = !busy.next();
    settle(0);

    quiet += top.m_axis_tready && (offering || ended);
    if (top.m_axis_tvalid) sample(top, output);
    if (stalled && (!top.m_axis_tvalid || output != held)) fail("a stalled beat changed", received);
    stalled = top.m_axis_tvalid && !top.m_axis_tready;
    if (stalled) held = output;
    if (top.m_axis_tvalid && top.m_axis_tready) {
      if (received > sent) fail("more frames come out than went in", received);
      std::fwrite(output.data(), output.size(), 1, sink);
      length = top.m_axis_tlast ? 0 : length + 1;
      if (length > frame_cycles) fail("a frame comes out that has no end", received);
      received += top.m_axis_tlast;
      quiet = 0;
    }
    if (offering && top.s_axis_tready) {
      sent += top.s_axis_tlast;
      offering = false;
      quiet = 0;
    }
    settle(1);
  }
  if (!ended || received < sent) fail("the decoder hangs, or has lost a frame", received);
  std::printf("%llu\n", cycles);
  return std::fclose(sink) != 0;
}
