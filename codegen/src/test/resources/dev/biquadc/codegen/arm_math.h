/* A stand-in for the three CMSIS-DSP kernels that generated code calls, written from their
   documented interface. CmsisTest holds it to outputs recorded from the library. */
#ifndef ARM_MATH_STAND_IN_H
#define ARM_MATH_STAND_IN_H

#include <stdint.h>

typedef int16_t q15_t;
typedef int32_t q31_t;
typedef float float32_t;

/* The library selects vector kernels as below. None gives the simulator's bits, so here they trap. */
#if (defined(__ARM_FEATURE_MVE) && !defined(ARM_MATH_AUTOVECTORIZE)) || defined(ARM_MATH_HELIUM)
#define ARM_MATH_MVEI
#define ARM_MATH_MVEF
#define STAND_IN_HELIUM() __builtin_trap()
#else
#define STAND_IN_HELIUM() ((void)0)
#endif

static inline q15_t stand_in_q15(int64_t v) { return (q15_t)(v > 32767 ? 32767 : v < -32768 ? -32768 : v); }
static inline q31_t stand_in_q31(int64_t v) { return (q31_t)(uint32_t)v; }

/* Three instructions of the DSP extension, as Arm's architecture manual defines them. */
#ifdef ARM_MATH_DSP
#define __SSAT(v, bits) stand_in_q15(v) /* only ever to 16 bits */
#define __PKHBT(low, high, shift) (((low) & 0xffffu) | ((high) << (shift) & 0xffff0000u))
static inline uint64_t __SMLALD(uint32_t a, uint32_t b, uint64_t sum) {
  return sum + (uint64_t)((int64_t)(int16_t)a * (int16_t)b + (int64_t)(int16_t)(a >> 16) * (int16_t)(b >> 16));
}
#endif

/* A row of the table has `gap` unused words after b0. */
#define DIRECT_FORM_1(q, point, gap)                                                            \
  typedef struct {                                                                              \
    int numStages, postShift;                                                                   \
    q##_t *pState;                                                                              \
    const q##_t *pCoeffs;                                                                       \
  } arm_biquad_casd_df1_inst_##q;                                                               \
  static inline void arm_biquad_cascade_df1_init_##q(arm_biquad_casd_df1_inst_##q *s,           \
      uint8_t stages, const q##_t *table, q##_t *history, int8_t shift) {                       \
    *s = (arm_biquad_casd_df1_inst_##q){stages, shift, history, table};                         \
    for (int i = 0; i < 4 * stages; i++) history[i] = 0;                                        \
  }                                                                                             \
  static inline void arm_biquad_cascade_df1_##q(const arm_biquad_casd_df1_inst_##q *s,          \
      const q##_t *in, q##_t *out, uint32_t count) {                                            \
    STAND_IN_HELIUM();                                                                          \
    for (uint32_t n = 0; n < count; n++) {                                                      \
      q##_t v = in[n];                                                                          \
      for (int k = 0; k < s->numStages; k++) {                                                  \
        const q##_t *row = s->pCoeffs + (5 + gap) * k;                                          \
        q##_t *h = s->pState + 4 * k;                                                           \
        uint64_t sum = (uint64_t)((int64_t)row[0] * v);                                         \
        for (int i = 0; i < 4; i++) sum += (uint64_t)((int64_t)row[1 + gap + i] * h[i]);        \
        h[1] = h[0], h[0] = v, h[3] = h[2];                                                     \
        h[2] = v = stand_in_##q((int64_t)sum >> (point - s->postShift));                        \
      }                                                                                         \
      out[n] = v;                                                                               \
    }                                                                                           \
  }

DIRECT_FORM_1(q15, 15, 1)
DIRECT_FORM_1(q31, 31, 0)

typedef struct {
  int numStages;
  float *pState;
  const float *pCoeffs;
} arm_biquad_cascade_df2T_instance_f32;

static inline void arm_biquad_cascade_df2T_init_f32(arm_biquad_cascade_df2T_instance_f32 *s,
    uint8_t stages, const float *table, float *history) {
  *s = (arm_biquad_cascade_df2T_instance_f32){stages, history, table};
  for (int i = 0; i < 2 * stages; i++) history[i] = 0;
}

static inline void arm_biquad_cascade_df2T_f32(const arm_biquad_cascade_df2T_instance_f32 *s,
    const float *in, float *out, uint32_t count) {
  STAND_IN_HELIUM();
#ifdef ARM_MATH_NEON
  __builtin_trap();
#endif
  for (uint32_t n = 0; n < count; n++) {
    float v = in[n];
    for (int k = 0; k < s->numStages; k++) {
      const float *row = s->pCoeffs + 5 * k;
      float *d = s->pState + 2 * k;
      const float y = row[0] * v + d[0];
      d[0] = row[1] * v + d[1] + row[3] * y;
      d[1] = row[2] * v + row[4] * y;
      v = y;
    }
    out[n] = v;
  }
}

#endif
