/* Plays standard input through two patches at once, each in a Pd of its own on its own thread. */
#include "z_libpd.h"

#include <pthread.h>
#include <stdio.h>

enum { INSTANCES = 2, BLOCK = 64, MOST_FRAMES = 441000 };

void descant_setup(void);

static float input[MOST_FRAMES];
static size_t frames;

typedef struct {
    t_pdinstance *pd;
    pthread_t thread;
    float output[MOST_FRAMES];
} instance;

static void complain(const char *text) {
    fputs(text, stderr);
}

static void *play(void *argument) {
    instance *self = argument;
    libpd_set_instance(self->pd);
    libpd_start_message(1);
    libpd_add_float(1);
    libpd_finish_message("pd", "dsp");
    for (size_t done = 0; done + BLOCK <= frames; done += BLOCK) {
        libpd_process_float(1, input + done, self->output + done);
    }
    return NULL;
}

int main(int count, char **patches) {
    static instance instances[INSTANCES];
    if (count != 1 + INSTANCES) {
        return 2;
    }
    frames = fread(input, sizeof(float), MOST_FRAMES, stdin);
    libpd_init();
    descant_setup();
    for (int i = 0; i < INSTANCES; i++) {
        instances[i].pd = libpd_new_instance();
        libpd_set_instance(instances[i].pd);
        libpd_set_printhook(complain);
        libpd_init_audio(1, 1, 44100);
        libpd_openfile(patches[1 + i], ".");
    }
    for (int i = 0; i < INSTANCES; i++) {
        pthread_create(&instances[i].thread, NULL, play, &instances[i]);
    }
    for (int i = 0; i < INSTANCES; i++) {
        pthread_join(instances[i].thread, NULL);
        fwrite(instances[i].output, sizeof(float), frames, stdout);
    }
    return 0;
}
