/* max_host EXTERNAL ARGUMENTS STEP... makes an object, and takes these steps with it:
 *
 *   send INLET MESSAGE    from the main thread
 *   timed INLET MESSAGE   from the scheduler
 *   burst TIMES           the scheduler repeats its messages so far, and the main thread waits
 *   get [ROOM] ATTRIBUTE  with ROOM, from the scheduler and into a buffer of so many atoms
 *   dsp RATE FRAMES CORDS turns the audio on, with cords to so many inlets
 *   run BLOCKS            reads interleaved floats from in.raw, and adds to out.raw
 *   wait MS               lets time pass with no audio
 *   race BLOCKS           as run, while both other threads repeat all the messages so far
 *
 * It prints the object's ports, and then all that the object sends and posts. If the external has
 * watch.c in it, that watches the scheduler and the audio thread. */
#include "stand_in.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(path, how) LoadLibraryA(path)
#define dlsym GetProcAddress
#else
#include <dlfcn.h>
#endif

enum { MOST_ATOMS = 256, MOST_STEPS = 128 };
typedef struct {
    const char *verb;
    long number, argc;
    t_atom argv[MOST_ATOMS];
} step;

static step steps[MOST_STEPS];
static int step_count;
static double rate;
static long frames, cords;
static FILE *in_file, *out_file;
static atomic_bool racing;
static void (*watch)(bool);

static void become_watched(unsigned thread) {
    become(thread);
    if (watch) {
        watch(true);
    }
}

static long read_atoms(char *text, t_atom *argv) {
    long argc = 0;
    // NOLINTNEXTLINE(concurrency-mt-unsafe)
    for (char *word = strtok(text, " "); word && argc < MOST_ATOMS; word = strtok(NULL, " ")) {
        char *end = NULL;
        const double number = strtod(word, &end);
        argv[argc++] = *end                ? (t_atom){A_SYM, {.w_sym = gensym(word)}}
                       : strchr(word, '.') ? (t_atom){A_FLOAT, {.w_float = number}}
                                           : (t_atom){A_LONG, {.w_long = (t_atom_long)number}};
    }
    return argc;
}

static pthread_t start(void *(*work)(void *), void *argument) {
    pthread_t thread;
    require(pthread_create(&thread, NULL, work, argument) == 0, "no more threads");
    return thread;
}

/* Unless the object has asked otherwise, Max lets its outputs share memory with its inputs. */
static void *play_block(void *unused) {
    static double signals[2][MOST_PORTS][MOST_FRAMES];
    patch *self = the_patch();
    const t_pxobject *object = (t_pxobject *)self->object;
    const long outputs = self->outlet_count - (long)strspn(self->outlets, "m");
    double *ins[MOST_PORTS];
    double *outs[MOST_PORTS];
    become_watched(AUDIO_THREAD);
    for (int k = 0; k < MOST_PORTS; k++) {
        ins[k] = memset(signals[0][k], 0, (size_t)frames * sizeof(double));
        outs[k] = signals[object->z_misc == Z_NO_INPLACE][k];
    }
    float sample = 0;
    for (long i = 0; i < frames * cords && fread(&sample, sizeof sample, 1, in_file); i++) {
        ins[i % cords][i / cords] = sample;
    }
    self->perform(self->object, self->object, ins, object->z_in, outs, outputs, frames, 0,
                  self->user);
    for (long i = 0; i < frames * outputs; i++) {
        fwrite(&(float){(float)outs[i % outputs][i / outputs]}, sizeof sample, 1, out_file);
    }
    self->now_ms = self->now_ms + 1000 * (double)frames / rate;
    return unused;
}

static bool is(const step *each, const char *verb) {
    return strcmp(each->verb, verb) == 0;
}

/* Sends a step's message, if it is given one, and then rings the clock if that is due. */
static void *schedule(void *given) {
    patch *self = the_patch();
    step *message = given;
    become_watched(SCHEDULER_THREAD);
    if (message && is(message, "get")) {
        print_attribute(message->argv->a_w.w_sym->s_name, message->number);
    } else if (message) {
        deliver(message->number, message->argc, message->argv);
    }
    if (self->alarm_ms <= self->now_ms) {
        self->alarm_ms = INFINITY;
        ((void (*)(t_object *))self->tick)(self->object);
    }
    return NULL;
}

static void *burst(void *last) {
    for (long i = 0; i < ((step *)last)->number * step_count; i++) {
        if (is(&steps[i % step_count], "timed")) {
            schedule(&steps[i % step_count]);
        }
    }
    return NULL;
}

static void *race_audio(void *last) {
    for (long block = 0; block < ((step *)last)->number; block++) {
        play_block(NULL);
    }
    racing = false;
    return NULL;
}

/* Paces a thread, without telling ThreadSanitizer that it has waited for another. */
static bool next_block(void) {
    const double then = atomic_load_explicit(&the_patch()->now_ms, memory_order_relaxed);
    while (racing && then == atomic_load_explicit(&the_patch()->now_ms, memory_order_relaxed)) {
        sched_yield();
    }
    return racing;
}

static void *race_scheduler(void *unused) {
    for (int i = 0; next_block(); i = (i + 1) % step_count) {
        schedule(is(&steps[i], "timed") ? &steps[i] : NULL);
    }
    return unused;
}

static void race(step *last) {
    racing = true;
    const pthread_t threads[] = {start(race_audio, last), start(race_scheduler, NULL)};
    for (int i = 0; next_block(); i = (i + 1) % step_count) {
        if (is(&steps[i], "send")) {
            deliver(steps[i].number, steps[i].argc, steps[i].argv);
        }
        run_deferred();
    }
    pthread_join(threads[0], NULL);
    pthread_join(threads[1], NULL);
}

static void start_audio(const step *given) {
    short connected[MOST_PORTS] = {0};
    rate = (double)given->number;
    frames = (long)given->argv[0].a_w.w_long;
    cords = (long)given->argv[1].a_w.w_long;
    for (long k = 0; k < cords; k++) {
        connected[k] = 1;
    }
    t_object *object = the_patch()->object;
    ((void (*)(t_object *, t_object *, short *, double, long, long))method_named("dsp64")
         ->function)(object, object, connected, rate, frames, 0);
}

static void take(step *each) {
    if (is(each, "send")) {
        deliver(each->number, each->argc, each->argv);
    } else if (is(each, "get") && each->number == 0) {
        print_attribute(each->argv->a_w.w_sym->s_name, 0);
    } else if (is(each, "burst")) {
        pthread_join(start(burst, each), NULL);
    } else if (is(each, "dsp")) {
        start_audio(each);
    } else if (is(each, "race")) {
        race(each);
    }
    for (long i = 0; i < each->number && (is(each, "run") || is(each, "wait")); i++) {
        if (is(each, "run")) {
            pthread_join(start(play_block, NULL), NULL);
        } else {
            the_patch()->now_ms = the_patch()->now_ms + 1;
        }
        pthread_join(start(schedule, NULL), NULL);
    }
    const bool scheduled = is(each, "timed") || (is(each, "get") && each->number > 0);
    pthread_join(start(schedule, scheduled ? each : NULL), NULL);
    run_deferred();
}

static void read_step(char *text, step *next) {
    t_atom words[MOST_ATOMS] = {{0}};
    const long count = read_atoms(text, words);
    require(count >= 2, "a step has a verb and a value");
    const long skipped = words[1].a_type == A_LONG ? 2 : 1;
    *next = (step){words->a_w.w_sym->s_name, skipped == 2 ? (long)words[1].a_w.w_long : 0,
                   count - skipped};
    memcpy(next->argv, words + skipped, (size_t)next->argc * sizeof *words);
}

int main(int argc, char **argv) {
    require(argc >= 3 && argc - 3 <= MOST_STEPS && sys_getsr() > 0, "see the head of main.c");
    /* NOLINTNEXTLINE(clang-analyzer-optin.taint.GenericTaint): a host loads what it is given. */
    void *external = dlopen(argv[1], RTLD_NOW);
    require(external != NULL, "the external does not load");
    ((void (*)(void *))(method)dlsym(external, "ext_main"))(external);

    watch = (void (*)(bool))(method)dlsym(external, "watch");

    patch *self = the_patch();
    t_atom arguments[MOST_ATOMS];
    const long count = read_atoms(argv[2], arguments);
    if (!((void *(*)(t_symbol *, long, t_atom *))self->cls.create)(NULL, count, arguments)) {
        return 0;
    }
    printf("ports %ld ", self->inlets);
    for (int k = self->outlet_count - 1; k >= 0; k--) {
        putchar(self->outlets[k]);
    }
    putchar('\n');

    in_file = fopen("in.raw", "rb");
    out_file = fopen("out.raw", "wb");
    require(in_file && out_file, "in.raw is missing");
    while (step_count < argc - 3) {
        read_step(argv[3 + step_count], &steps[step_count]);
        take(&steps[step_count++]);
    }
    if (watch) {
        printf("offence %s\n", ((const char *(*)(void))(method)dlsym(external, "offence"))());
    }
    object_free(self->object);
    return fclose(in_file) || fclose(out_file);
}
