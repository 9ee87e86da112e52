/* run_fft SIZE < samples > real parts, imaginary parts, inverse; all as floats. */
#include "dsp/fft.h"

#include <stdio.h>
#include <stdlib.h>

enum { LARGEST = 8192 };

int main(int argc, char **argv) {
    static float samples[LARGEST];
    static float re[LARGEST];
    static float im[LARGEST];
    const size_t size = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
    const size_t bins = size / 2 + 1;
    dsc_arena arena = {0};
    dsc_fft fft;
    bool done = dsc_fft_init(&fft, LARGEST, &arena) && size <= LARGEST &&
                fread(samples, sizeof(float), size, stdin) == size;
    if (done) {
        dsc_fft_forward(&fft, (int)size, samples, re, im);
        dsc_fft_inverse(&fft, (int)size, re, im, samples);
        done = fwrite(re, sizeof(float), bins, stdout) == bins &&
               fwrite(im, sizeof(float), bins, stdout) == bins &&
               fwrite(samples, sizeof(float), size, stdout) == size;
    }
    dsc_arena_release(&arena);
    return !done;
}
