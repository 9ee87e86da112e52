/* Prints, for each kernel of each set, its worst error against the scalar set. The scalar set is
 * itself compared with the definitions, in double precision. */
#include "dsp/biquad.h"
#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "dsp/units.h"

#include <math.h>
#include <stdio.h>

enum { SAMPLES = 1024, LAGS = 3 * DSC_LAG_GROUP, LONGEST_SPAN = 70, FRAMES = 37 };
enum { ABSOLUTE_DIFFERENCES, SQUARED_DIFFERENCES, PRODUCTS, KINDS };

static double defined_sum(int kind, const float *a, const float *b, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
        const double difference = (double)a[i] - b[i];
        const double terms[KINDS] = {fabs(difference), difference * difference,
                                     (double)a[i] * b[i]};
        sum += terms[kind];
    }
    return sum;
}

static dsc_lag_kernel lag_kernel(const dsc_kernels *set, int kind) {
    const dsc_lag_kernel kernels[KINDS] = {set->absolute_differences, set->squared_differences,
                                           set->products};
    return kernels[kind];
}

/* Unlike fmax, lets a NaN through. */
static double worse(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

static double check_lags(const dsc_kernels *set, int kind, const float *noise) {
    const dsc_kernels *scalar = dsc_kernels_at(0);
    double worst = 0;
    for (int span = 0; span <= LONGEST_SPAN; span++) {
        const float *past = noise + span;
        float sums[LAGS];
        float reference[LAGS];
        lag_kernel(set, kind)(past, span, LAGS, sums);
        lag_kernel(scalar, kind)(past, span, LAGS, reference);
        for (int lag = 0; lag < LAGS; lag++) {
            const double wanted =
                set == scalar ? defined_sum(kind, past, past + lag, span) : reference[lag];
            worst = worse(worst, fabs(sums[lag] - wanted));
        }
    }
    return worst;
}

static double check_pairs(const dsc_kernels *set, int kind, const float *noise) {
    double worst = 0;
    for (int count = 0; count <= LONGEST_SPAN; count++) {
        const float *a = noise + count;
        const float *b = noise + 301;
        const float sum = (kind == PRODUCTS ? set->dot : set->distance)(a, b, count);
        worst = worse(worst, fabs(sum - defined_sum(kind, a, b, count)));
        worst = worse(worst, fabsf(set->sum(a, count + 1) - set->sum(a, count) - a[count]));
    }
    return worst;
}

static double check_filter(const dsc_kernels *set, const float *noise) {
    float out[DSC_LAG_GROUP];
    set->filter(noise, DSC_SINC_TAPS, noise + 99, out);
    double worst = 0;
    for (int i = 0; i < DSC_LAG_GROUP; i++) {
        worst = worse(worst,
                      fabs(out[i] - defined_sum(PRODUCTS, noise, noise + 99 + i, DSC_SINC_TAPS)));
    }
    return worst;
}

static double check_columns(const dsc_kernels *set, const float *noise) {
    float sums[LAGS];
    set->weigh_columns(noise, noise + 7, 2, 1, LAGS, sums);
    double worst = 0;
    for (int i = 0; i < LAGS; i++) {
        const float wanted = noise[i] * noise[LAGS + i + 7] + noise[LAGS + i] * noise[i + 7];
        worst = worse(worst, fabsf(sums[i] - wanted));
    }
    return worst;
}

static double check_recurse(const dsc_kernels *set, const float *noise) {
    const dsc_biquad design = dsc_highpass(0.01, 0.7);
    dsc_fast_biquad filter = {0};
    dsc_fast_biquad_set(&filter, design);
    double state[4] = {0};
    double worst = 0;
    for (int count = 0; count < FRAMES; noise += count++) {
        float out[LAGS];
        dsc_fast_biquad_run(&filter, set, noise, out, count);
        for (int i = 0; i < count; i++) {
            worst = worse(worst, fabs(out[i] - dsc_biquad_next(&design, state, noise[i])));
        }
    }
    return worst;
}

static double check_pan(const dsc_kernels *set, const float *noise) {
    float left[FRAMES] = {1};
    float right[FRAMES] = {0};
    set->pan(noise, (float[]){0.5F, 2}, left, right, FRAMES);
    double worst = 0;
    for (int i = 0; i < FRAMES; i++) {
        worst = worse(worst, fabs(left[i] - (i == 0) - 0.5 * noise[i]));
        worst = worse(worst, fabsf(right[i] - 2 * noise[i]));
    }
    return worst;
}

static double check_resample(const dsc_kernels *set, dsc_sinc *sinc, const float *noise) {
    double worst = 0;
    for (int bank = 0; bank < DSC_SINC_BANKS; bank++) {
        float out[2][FRAMES];
        for (int which = 0; which < 2; which++) {
            sinc->kernels = which ? set : dsc_kernels_at(0);
            dsc_sinc_read(sinc, bank, noise, dsc_position(500.3), dsc_position(-1.37), out[which],
                          FRAMES);
        }
        for (int i = 0; i < FRAMES; i++) {
            worst = worse(worst, fabsf(out[0][i] - out[1][i]));
        }
    }
    return worst;
}

static double defined_taper(double distance) {
    return distance < 1 ? (1 + cos(DSC_PI * distance)) / 2 : 0;
}

/* The taper is a polynomial within 0.002 of a cosine, so only what exceeds that is an error. */
static double beyond_taper(double error) {
    return worse(fabs(error) - 0.004, 0);
}

static double check_overlap_add(const dsc_kernels *set, const float *noise) {
    const dsc_tapers window = {-12.5F, -0.1F, 0.0625F, 0.5F, 0.25F};
    float sums[DSC_LAG_GROUP] = {0};
    set->overlap_add(&window, noise, sums);
    set->overlap_add(&window, noise, sums);
    double worst = 0;
    for (int i = 0; i < DSC_LAG_GROUP; i++) {
        const double time = DSC_LAG_GROUP - 1 - i - 12.5;
        const double weight = defined_taper(time < 0 ? -time / 10 : time / 16);
        worst = worse(worst, beyond_taper(sums[i] - weight * (noise[i] - 0.25)));
    }
    return worst;
}

static double check_overlap(const dsc_kernels *set, const float *noise) {
    enum { FIRST = 5, LENGTH = FIRST + LAGS };
    const float *centre = noise + SAMPLES / 2;
    double worst = 0;
    for (int width = 1; width < 2 * LENGTH; width += 7) {
        float window[LAGS];
        float sound[LAGS];
        set->overlap(centre, (float)width, LENGTH, FIRST, LAGS, window, sound);
        for (int at = FIRST; at < LENGTH; at++) {
            const double fall = defined_taper((double)at / width);
            const double rise = defined_taper((double)(LENGTH - at) / width);
            const double wanted = fall * centre[-at] + rise * centre[LENGTH - at];
            worst = worse(worst, beyond_taper(window[at - FIRST] - fall - rise));
            worst = worse(worst, beyond_taper(sound[at - FIRST] - wanted));
        }
    }
    return worst;
}

static double check_copies(const dsc_kernels *set, const float *noise) {
    static const float pairs[][2] = {{NAN, 0},      {INFINITY, 0}, {-INFINITY, 0},
                                     {1e-40F, 0},   {-1e-13F, 0},  {1e-12F, 1e-12F},
                                     {3e38F, 1e4F}, {-2e4F, -1e4F}};
    double wrong = 0;
    for (int count = 1; count <= LONGEST_SPAN; count++) {
        float reversed[LONGEST_SPAN];
        float cleaned[LONGEST_SPAN];
        set->reverse(noise, reversed, count);
        const int spoilt = count / 2;
        reversed[spoilt] = pairs[count % 8][0];
        set->clean(reversed, cleaned, count);
        float peak = 0;
        for (int i = 0; i < count; i++) {
            wrong += cleaned[i] != (i == spoilt ? pairs[count % 8][1] : noise[count - 1 - i]);
            peak = fmaxf(peak, fabsf(cleaned[i]));
        }
        wrong += set->peak(cleaned, count) != peak;
    }
    return wrong;
}

int main(void) {
    float noise[SAMPLES];
    uint32_t state = 1;
    for (int i = 0; i < SAMPLES; i++) {
        state = state * 1664525U + 1013904223U;
        noise[i] = (float)(state / 2147483648.0 - 1);
    }
    dsc_arena arena = {0};
    dsc_sinc sinc = {0};
    const bool ready = dsc_sinc_init(&sinc, DSC_SINC_BANKS, &arena);
    for (int index = 0; ready && dsc_kernels_at(index); index++) {
        const dsc_kernels *set = dsc_kernels_at(index);
        const char *name = set->name;
        printf("%s absolute_differences %g\n", name, check_lags(set, ABSOLUTE_DIFFERENCES, noise));
        printf("%s squared_differences %g\n", name, check_lags(set, SQUARED_DIFFERENCES, noise));
        printf("%s products %g\n", name, check_lags(set, PRODUCTS, noise));
        printf("%s filter %g\n", name, check_filter(set, noise));
        printf("%s weigh_columns %g\n", name, check_columns(set, noise));
        printf("%s recurse %g\n", name, check_recurse(set, noise));
        printf("%s pan %g\n", name, check_pan(set, noise));
        printf("%s dot %g\n", name, check_pairs(set, PRODUCTS, noise));
        printf("%s distance %g\n", name, check_pairs(set, SQUARED_DIFFERENCES, noise));
        printf("%s resample %g\n", name, check_resample(set, &sinc, noise));
        printf("%s overlap_add %g\n", name, check_overlap_add(set, noise));
        printf("%s overlap %g\n", name, check_overlap(set, noise));
        printf("%s reverse_clean_and_peak %g\n", name, check_copies(set, noise));
    }
    printf("%s chosen 0\n", dsc_kernels_best()->name);
    dsc_arena_release(&arena);
    return !ready;
}
