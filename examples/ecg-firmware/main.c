/* Counts heartbeats that lie under mains hum and an electrode's offset, each larger than they are. */
#include "board.h"
#include "ecg.h"

int ecg_selftest(void);

enum { RATE_HZ = 500, BEAT_SAMPLES = 400, SETTLE_SECONDS = 2, THRESHOLD = 1000 };

/* Stands in for the converter: 75 beats a minute, each a spike of 80 ms. */
static int16_t read_adc(int n) {
  static const int16_t hum[] = {0, 3527, 5706, 5706, 3527, 0, -3527, -5706, -5706, -3527};
  const int phase = n % BEAT_SAMPLES - BEAT_SAMPLES / 2;
  const int spike = 3000 - 150 * (phase < 0 ? -phase : phase);
  return (int16_t)(9000 + hum[n % 10] + (spike > 0 ? spike : 0));
}

int main(void) {
  if (ecg_selftest() != 0) {
    board_print("the filter fails its self-test\n");
    return 1;
  }

  ecg_state filter;
  ecg_prime(&filter, read_adc(0)); /* so that the offset makes no step */
  int beats = 0, above = 0;
  for (int n = 0; n < (SETTLE_SECONDS + 60) * RATE_HZ; n++) {
    const int was_above = above;
    above = ecg_step(&filter, read_adc(n)) > THRESHOLD;
    beats += above && !was_above && n >= SETTLE_SECONDS * RATE_HZ;
  }

  const char digits[] = {(char)('0' + beats / 100 % 10), (char)('0' + beats / 10 % 10), (char)('0' + beats % 10), 0};
  board_print(digits + (beats < 100));
  board_print(" beats a minute\n");
  return 0;
}
