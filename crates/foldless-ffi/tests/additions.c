/* Exercises what the C ABI has gained since release 0.1.0: tables, and kinds with two outputs.
 * It writes a file in the folder that it runs in. */

#include <foldless.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static int failures;

#define CHECK(condition) \
    ((condition) ? (void)0 : (void)(++failures, printf("line %d: %s\n", __LINE__, #condition)))

enum { FRAMES = 150 };

static _Alignas(64) char memory[4096];
static FoldlessVoice *const voice = (FoldlessVoice *)memory;
static FoldlessInput inputs[FOLDLESS_MAX_INPUTS];
static float left[FRAMES], right[FRAMES];
static float *const outs[] = {left, right};

static size_t start(const char *name) {
    const int32_t kind = foldless_find_kind(name);
    CHECK(foldless_init(voice, sizeof memory, kind, 48000.0) == FOLDLESS_STATUS_OK);
    for (size_t index = 0; index < foldless_input_count(kind); ++index) {
        inputs[index] = (FoldlessInput){.value = foldless_input_default(kind, index)};
    }
    return foldless_input_count(kind);
}

static void catalogue(void) {
    CHECK(foldless_output_count(0) == 1 && foldless_output_count(foldless_find_kind("MinBlepSuperSaw")) == 2);
    CHECK(!foldless_takes_table(0) && foldless_takes_table(foldless_find_kind("WavetableOsc")));
    CHECK(foldless_control_rate_kind(foldless_find_kind("BlitSaw")) == foldless_find_kind("PolyBlepSaw"));
    CHECK(foldless_output_count(-1) == 0 && !foldless_takes_table(-1) && foldless_control_rate_kind(-1) == -1);
}

static void stereo(void) {
    float mono[FRAMES], expected[FRAMES];
    size_t count = start("MinBlepSuperSaw");
    inputs[0].step = 1.0f;
    CHECK(foldless_process(voice, inputs, count, mono, FRAMES) == FOLDLESS_STATUS_OK);
    /* Freq may come in either output. */
    for (int shared = 0; shared < 3; ++shared) {
        start("MinBlepSuperSaw");
        inputs[0] = (FoldlessInput){shared < 2 ? outs[shared] : NULL, 440.0f, 1.0f};
        for (int n = 0; n < FRAMES; ++n) {
            left[n] = right[n] = 440.0f + (float)n;
        }
        CHECK(foldless_render(voice, inputs, count, NULL, 0, outs, 2, FRAMES) == FOLDLESS_STATUS_OK);
        for (int n = 0; n < FRAMES; ++n) {
            expected[n] = shared == 0 ? left[n] : expected[n];
            CHECK(fabsf(left[n] + right[n] - 2.0f * mono[n]) < 1e-5f && fabsf(left[n] - expected[n]) < 1e-5f);
        }
    }
    CHECK(left[99] != right[99]);
    CHECK(foldless_render(voice, inputs, count, NULL, 0, outs, 1, FRAMES) == FOLDLESS_STATUS_BAD_OUTPUT_COUNT);
    CHECK(left[99] == 0.0f);
    CHECK(foldless_render(voice, inputs, count, NULL, 0, NULL, 2, FRAMES) == FOLDLESS_STATUS_NULL_POINTER);
    CHECK(foldless_render(voice, inputs, count, NULL, 0, (float *[]){left, left + 1}, 2, 9) == FOLDLESS_STATUS_BAD_MEMORY);
}

/* Both tables are two level frames, of 0.5 and -0.25. */
static void plays(FoldlessTable *table) {
    size_t size, count = start("WavetableOsc");
    const float *floats = foldless_table_floats(table, &size);
    CHECK(foldless_table_frames(table) == 2 && foldless_table_frame_size(table) == 2);
    CHECK(foldless_floats_shape(floats, size).frame_size == 2 && foldless_floats_shape(floats, size - 1).frames == 0);
    CHECK(!foldless_table_frame_size_is_a_guess(table) && foldless_floats_shape(NULL, 9).frames == 0);
    inputs[2].value = 1.0f;
    CHECK(foldless_render(voice, inputs, count, floats, size, outs, 1, FRAMES) == FOLDLESS_STATUS_OK);
    CHECK(fabsf(left[99] + 0.25f) < 1e-5f);
    CHECK(foldless_render(voice, inputs, count, floats, size - 1, outs, 1, FRAMES) == FOLDLESS_STATUS_BAD_TABLE);
    CHECK(left[99] == 0.0f);
    foldless_table_free(table);
}

static void tables(void) {
    static const float samples[4096] = {0.5f, 0.5f, -0.25f, -0.25f};
    FoldlessReport report;
    FILE *file = fopen("two frames.wt", "wb");
    CHECK(fwrite("vawt\2\0\0\0\2\0\0\0", 12, 1, file) + fwrite(samples, 16, 1, file) == 2 && fclose(file) == 0);
    plays(foldless_table_read("two frames.wt", 0, &report));
    CHECK(report.text[0] == 0 && remove("two frames.wt") == 0);
    plays(foldless_table_prepare(samples, 4, 2, NULL));

    foldless_table_free(foldless_table_prepare(samples, 4096, 0, &report));
    CHECK(strcmp(report.text, "guessed 2 frame(s) of 2048 samples") == 0);
    CHECK(!foldless_table_prepare(samples, 100, 300, &report) && strstr(report.text, "whole frames of 300"));
    CHECK(!foldless_table_prepare(samples, 100, -1, &report) && strstr(report.text, "negative"));
    CHECK(!foldless_table_prepare(NULL, 100, 0, &report) && strstr(report.text, "empty"));
    CHECK(!foldless_table_read("missing.wav", 0, &report) && report.text[0] && !foldless_table_read(NULL, 0, NULL));
    CHECK(!foldless_table_floats(NULL, NULL) && foldless_table_frames(NULL) == 0);
    foldless_table_free(NULL);
}

int main(void) {
    catalogue();
    stereo();
    tables();
    printf("Additions to the C ABI: %d failures\n", failures);
    return failures != 0;
}
