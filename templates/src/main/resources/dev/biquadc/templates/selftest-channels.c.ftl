<#-- The functions of the self-test for several channels. -->
<#if knobs??>
<@knobTables/>
</#if>
/* The test runs in rounds. In each, the channels whose number has one bit clear, or set, get the
   input and are checked. Each of the others gets the input from another start. So whichever two
   channels are confused, some round shows it, and one table of answers serves for all. */
typedef struct ${name}_selftest_round {
  ${name}_state state;
  size_t bit, wanted;
  ${inputType} in[BIQUADC_SELFTEST_BLOCK * ${macro}_CHANNELS + 2];
  ${outputType} out[BIQUADC_SELFTEST_BLOCK * ${macro}_CHANNELS + 2];
} ${name}_selftest_round;

static int ${name}_selftest_checks(const ${name}_selftest_round *test, size_t channel) {
  return (channel & test->bit) == test->wanted;
}

/* Filters count frames from frame first on. The way is 0 for steps, 1 for blocks, and 2 for blocks
   in place. Some blocks are not aligned to a word, and the sample after one must not change. */
static int ${name}_selftest_frames(${name}_selftest_round *test, int way, const ${outputType} *answers, size_t first, size_t count) {
  static const uint16_t sizes[] = {0, 1, 7, BIQUADC_SELFTEST_BLOCK, 2, 4, 13, 3, 64};
  for (size_t turn = first; count > 0; turn++) {
    ${outputType} *const out = test->out + turn % 2;
    ${inputType} *const in = <#if inputType == outputType>way == 2 ? out : </#if>test->in + turn % 2;
    size_t size = way == 0 ? 1 : sizes[turn % (sizeof sizes / sizeof sizes[0])];
    if (size > BIQUADC_SELFTEST_BLOCK) size = BIQUADC_SELFTEST_BLOCK;
    if (size > count) size = count;
    for (size_t i = 0; i < size * ${macro}_CHANNELS; i++) {
      const size_t channel = i % ${macro}_CHANNELS;
      const size_t start = ${name}_selftest_checks(test, channel) ? 0 : COUNT - 65 - channel;
      FETCH(in[i], ${name}_selftest_input[(start + first + i / ${macro}_CHANNELS) % COUNT]);
    }
    out[size * ${macro}_CHANNELS] = 85;
    if (way == 0) ${name}_step(&test->state, in, out);
    else ${name}_process(&test->state, in, out, size);
    if (out[size * ${macro}_CHANNELS] != 85) return 0;
    for (size_t i = 0; i < size * ${macro}_CHANNELS; i++) {
      ${outputType} answer;
      FETCH(answer, answers[first + i / ${macro}_CHANNELS]);
      if (${name}_selftest_checks(test, i % ${macro}_CHANNELS) && out[i] != answer) return 0;
    }
    first += size;
    count -= size;
  }
  return 1;
}

static int ${name}_selftest_all(${name}_selftest_round *test, int way) {
  ${name}_init(&test->state);
  return ${name}_selftest_frames(test, way, ${name}_selftest_output, 0, COUNT);
}

static int ${name}_selftest_prime(${name}_selftest_round *test) {
  for (size_t channel = 0; channel < ${macro}_CHANNELS; channel++) {
    test->in[channel] = (${inputType})(${name}_selftest_checks(test, channel) ? ${selftest.primeLevel} : 0);
  }
  ${name}_prime(&test->state, test->in);
  return ${name}_selftest_frames(test, 0, ${name}_selftest_primed, 0, ${selftest.primedCount});
}

<#if preload??>
static int ${name}_selftest_preload(${name}_selftest_round *test, ${outputType} level, const ${outputType} *answers, size_t count) {
  for (size_t channel = 0; channel < ${macro}_CHANNELS; channel++) {
    test->out[channel] = (${outputType})(${name}_selftest_checks(test, channel) ? level : 0);
  }
  ${name}_preload(&test->state, test->out);
  return ${name}_selftest_frames(test, 0, answers, 0, count);
}

</#if>
<#if knobs??>
/* Turns the knobs between steps, or between blocks. */
static int ${name}_selftest_knobs(${name}_selftest_round *test, int way) {
  size_t done = 0;
  ${name}_init(&test->state);
  for (size_t turn = 0; turn < sizeof ${name}_selftest_turns / sizeof ${name}_selftest_turns[0]; turn++) {
    uint16_t knob, position, size;
    FETCH(knob, ${name}_selftest_turns[turn][0]);
    FETCH(position, ${name}_selftest_turns[turn][1]);
    FETCH(size, ${name}_selftest_turns[turn][2]);
<#list knobs as knob>
    if (knob == ${knob?index}) ${name}_set_${knob.name}(&test->state, position);
</#list>
    if (!${name}_selftest_frames(test, way, ${name}_selftest_turned, done, size)) return 0;
    done += size;
  }
  return 1;
}

</#if>
static int ${name}_selftest_once(${name}_selftest_round *test) {
  for (size_t i = 0; i < sizeof test->state; i++) ((volatile unsigned char *)&test->state)[i] = 0x5a;
  if (!${name}_selftest_all(test, 0)) return 1;
  if (!${name}_selftest_prime(test)) return 2;
  if (!${name}_selftest_all(test, 1)) return 3;
<#if inputType == outputType>
  if (!${name}_selftest_all(test, 2)) return 4;
</#if>
<#list selftest.preloads as run>
  if (!${name}_selftest_preload(test, ${run.level}, ${name}_selftest_preloaded${run?counter}, ${run.count})) return 5;
</#list>
<#if knobs??>
  if (!${name}_selftest_knobs(test, 0) || !${name}_selftest_knobs(test, 1)) return 6;
<#list selftest.turning.preloads as run>
  if (!${name}_selftest_preload(test, ${run.level}, ${name}_selftest_kept, ${run.count})) return 6;
</#list>
  if (!${name}_selftest_prime(test)) return 6;
</#if>
  return 0;
}

int ${name}_selftest(void) {
  ${name}_selftest_round test;
  for (test.bit = 1; test.bit < ${macro}_CHANNELS; test.bit *= 2) {
    for (test.wanted = 0; test.wanted <= test.bit; test.wanted += test.bit) {
      const int status = ${name}_selftest_once(&test);
      if (status != 0) return status;
    }
  }
  return 0;
}
