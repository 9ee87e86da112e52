/* Prints angles in turns, each with its cosine, its sine, and the angle of those two. */
#include "dsp/trig.h"

#include <stdio.h>

int main(void) {
    for (int i = -2048; i <= 2048; i++) {
        const float turns = (float)i / 1024;
        const float cosine = dsc_cosine(turns);
        const float sine = dsc_sine(turns);
        printf("%.10f %.10f %.10f %.10f\n", turns, cosine, sine, dsc_angle(3 * sine, 3 * cosine));
    }
    return 0;
}
