/* Exercises the whole C ABI. Memory is exactly as large as asked for, so that valgrind sees any
 * stray access. */

#include <foldless.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failures;

#define CHECK(condition) \
    ((condition) ? (void)0 : (void)(++failures, printf("line %d: %s\n", __LINE__, #condition)))

static FoldlessVoice *start(int32_t kind, FoldlessInput *inputs) {
    FoldlessVoice *voice = aligned_alloc(foldless_voice_align(), foldless_voice_size(kind));
    CHECK(foldless_init(voice, foldless_voice_size(kind), kind, 48000.0) == FOLDLESS_STATUS_OK);
    for (size_t index = 0; index < foldless_input_count(kind); ++index) {
        inputs[index] = (FoldlessInput){.value = foldless_input_default(kind, index)};
    }
    return voice;
}

static void catalogue(void) {
    CHECK(strlen(foldless_version()) >= 5 && strlen(foldless_instruction_set()) >= 4);
    CHECK(foldless_kind_count() >= 18);
    for (int32_t kind = 0; kind < foldless_kind_count(); ++kind) {
        CHECK(foldless_find_kind(foldless_kind_name(kind)) == kind);
        CHECK(kind >= 20 || strcmp(foldless_input_name(kind, 0), "freq") == 0);
        CHECK(kind >= 20 || foldless_input_default(kind, 0) == 440.0f);
        CHECK(foldless_input_name(kind, foldless_input_count(kind)) == NULL);
        CHECK(foldless_voice_size(kind) <= 4096);
    }
    CHECK(foldless_find_kind(NULL) == -1 && foldless_find_kind("Saw") == -1);
    CHECK(foldless_kind_name(-1) == NULL && foldless_input_count(foldless_kind_count()) == 0);
}

/* A buffer, and the same buffer as the output, give what a constant gives, at any length. */
static void input_forms(int32_t kind) {
    FoldlessInput inputs[FOLDLESS_MAX_INPUTS];
    FoldlessVoice *constant = start(kind, inputs), *buffered = start(kind, inputs);
    size_t count = foldless_input_count(kind);
    for (size_t frames = 0; frames < 140; ++frames) {
        float *expected = malloc(frames * sizeof(float)), *out = malloc(frames * sizeof(float));
        float *freq = frames % 2 ? out : malloc(frames * sizeof(float));
        for (size_t n = 0; n < frames; ++n) {
            freq[n] = 440.0f + (float)n;
        }
        inputs[0] = (FoldlessInput){.value = 440.0f, .step = 1.0f};
        CHECK(foldless_process(constant, inputs, count, expected, frames) == FOLDLESS_STATUS_OK);
        inputs[0].buffer = freq;
        CHECK(foldless_process(buffered, inputs, count, out, frames) == FOLDLESS_STATUS_OK);
        for (size_t n = 0; n < frames; ++n) {
            CHECK(fabsf(out[n] - expected[n]) < 1e-6f);
        }
        free(freq == out ? NULL : freq);
        free(expected);
        free(out);
    }
    free(constant);
    free(buffered);
}

/* Between its edges a PolyBlep saw is the ideal one, a sample late. */
static void saw_values(void) {
    FoldlessInput inputs[FOLDLESS_MAX_INPUTS];
    FoldlessVoice *voice = start(foldless_find_kind("PolyBlepSaw"), inputs);
    float out[64];
    CHECK(foldless_follow_control(voice, 0, 440.0f, 48.0f, 64, &inputs[0]) == FOLDLESS_STATUS_OK);
    CHECK(!foldless_try_repeat(voice, out, 64));
    CHECK(foldless_process(voice, inputs, 3, out, 64) == FOLDLESS_STATUS_OK);
    CHECK(out[0] == -1.0f && fabsf(out[51] + 0.9f) < 1e-6f);
    CHECK(foldless_try_repeat(voice, out, 64) && fabsf(out[37] + 0.8f) < 1e-6f);
    FoldlessInput faster = {NULL, 96.0f, 0.0f};
    CHECK(foldless_try_with_freq(voice, &faster, out, 64) && fabsf(out[37] + 0.6f) < 1e-6f);
    CHECK(!foldless_try_with_freq(NULL, &faster, out, 64) && !foldless_try_with_freq(voice, NULL, out, 64));
    CHECK(!foldless_try_with_freq(voice, &faster, NULL, 64));
    faster.buffer = out + 1;
    CHECK(!foldless_try_with_freq(voice, &faster, out, 64));
    CHECK(foldless_reset(voice) == FOLDLESS_STATUS_OK);
    CHECK(foldless_set_sample_rate(voice, 24000.0) == FOLDLESS_STATUS_OK);
    CHECK(foldless_process(voice, inputs, 3, out, 64) == FOLDLESS_STATUS_OK);
    CHECK(fabsf(out[51] + 0.8f) < 1e-6f);
    free(voice);
}

static void errors(void) {
    FoldlessInput inputs[FOLDLESS_MAX_INPUTS];
    FoldlessVoice *voice = start(0, inputs);
    size_t size = foldless_voice_size(0);
    float out[9] = {1.0f};

    CHECK(foldless_process(NULL, inputs, 3, out, 8) == FOLDLESS_STATUS_NULL_POINTER && out[0] == 0.0f);
    CHECK(foldless_process(voice, NULL, 3, out, 8) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(foldless_process(voice, inputs, 3, NULL, 8) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(foldless_process(voice, inputs, 3, NULL, 0) == FOLDLESS_STATUS_OK);
    CHECK(foldless_process(voice, inputs, 2, out, 8) == FOLDLESS_STATUS_BAD_INPUT_COUNT);
    CHECK(foldless_process(voice, inputs, 99, out, 8) == FOLDLESS_STATUS_BAD_INPUT_COUNT);
    inputs[1].buffer = out + 1;
    CHECK(foldless_process(voice, inputs, 3, out, 8) == FOLDLESS_STATUS_BAD_MEMORY);
    CHECK(foldless_follow_control(voice, 3, 0, 0, 8, inputs) == FOLDLESS_STATUS_BAD_INPUT_COUNT);
    CHECK(foldless_follow_control(voice, 0, 0, 0, 8, NULL) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(foldless_reset(NULL) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(!foldless_try_repeat(NULL, out, 64) && !foldless_try_repeat(voice, NULL, 64));
    CHECK(foldless_set_sample_rate(voice, NAN) == FOLDLESS_STATUS_BAD_SAMPLE_RATE);

    CHECK(foldless_init(NULL, size, 0, 48000.0) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(foldless_init(voice, size - 1, 0, 48000.0) == FOLDLESS_STATUS_BAD_MEMORY);
    CHECK(foldless_init((FoldlessVoice *)((char *)voice + 1), size, 0, 48000.0) == FOLDLESS_STATUS_BAD_MEMORY);
    CHECK(foldless_init(voice, size, -1, 48000.0) == FOLDLESS_STATUS_UNKNOWN_KIND);
    CHECK(foldless_init(voice, size, foldless_kind_count(), 48000.0) == FOLDLESS_STATUS_UNKNOWN_KIND);
    const double rates[] = {0.0, -48000.0, NAN, INFINITY};
    for (int index = 0; index < 4; ++index) {
        CHECK(foldless_init(voice, size, 0, rates[index]) == FOLDLESS_STATUS_BAD_SAMPLE_RATE);
    }
    CHECK(foldless_reset(voice) == FOLDLESS_STATUS_NOT_INITIALISED);
    CHECK(strstr(foldless_status_message(FOLDLESS_STATUS_BAD_SAMPLE_RATE), "sample rate") != NULL);
    CHECK(strstr(foldless_status_message(-5), "unknown") != NULL);
    free(voice);
}

int main(void) {
    catalogue();
    for (int32_t kind = 0; kind < foldless_kind_count(); ++kind) {
        input_forms(kind);
    }
    saw_values();
    errors();
    printf("C ABI on %s: %d failures\n", foldless_instruction_set(), failures);
    return failures != 0;
}
