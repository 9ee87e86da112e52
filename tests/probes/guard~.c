/* [guard~] reports every allocation, lock or file access from its turn in a DSP tick to the end of
 * that tick. Pd must have this file in LD_PRELOAD too. With an argument it commits each offence
 * itself, to show that it would be caught. */
// NOLINTBEGIN(*-reserved-identifier, cert-dcl*, readability-inconsistent-declaration-*)
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <m_pd.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#pragma GCC visibility push(default)

enum { MOST_OFFENCES = 16 };
static _Thread_local bool watching;
static const char *offences[MOST_OFFENCES];
static int offence_count;

static void note(const char *name) {
    if (watching && offence_count < MOST_OFFENCES) {
        offences[offence_count++] = name;
    }
}

/* dlsym allocates, so the allocator is reached by its other names. */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);
void __libc_free(void *old);

#define WATCH(type, name, original, parameters, arguments)                                         \
    type name parameters {                                                                         \
        note(#name);                                                                               \
        return original arguments;                                                                 \
    }
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))
#define WATCH_NEXT(type, name, ...) WATCH(type, name, NEXT(name), __VA_ARGS__)

WATCH(void *, malloc, __libc_malloc, (size_t size), (size))
WATCH(void *, calloc, __libc_calloc, (size_t count, size_t size), (count, size))
WATCH(void *, realloc, __libc_realloc, (void *old, size_t size), (old, size))
WATCH_NEXT(void *, aligned_alloc, (size_t unit, size_t size), (unit, size))
WATCH_NEXT(int, posix_memalign, (void **to, size_t unit, size_t size), (to, unit, size))
WATCH_NEXT(void *, mmap, (void *at, size_t size, int use, int flags, int file, off_t from),
           (at, size, use, flags, file, from))
WATCH_NEXT(int, pthread_mutex_lock, (pthread_mutex_t * lock), (lock))
WATCH_NEXT(int, pthread_mutex_trylock, (pthread_mutex_t * lock), (lock))
WATCH_NEXT(int, pthread_rwlock_rdlock, (pthread_rwlock_t * lock), (lock))
WATCH_NEXT(int, pthread_rwlock_wrlock, (pthread_rwlock_t * lock), (lock))
WATCH_NEXT(FILE *, fopen, (const char *path, const char *mode), (path, mode))
WATCH_NEXT(FILE *, fopen64, (const char *path, const char *mode), (path, mode))
WATCH_NEXT(size_t, fread, (void *to, size_t size, size_t count, FILE *file),
           (to, size, count, file))
WATCH_NEXT(size_t, fwrite, (const void *from, size_t size, size_t count, FILE *file),
           (from, size, count, file))
WATCH_NEXT(int, fflush, (FILE * file), (file))
WATCH_NEXT(ssize_t, read, (int file, void *to, size_t size), (file, to, size))
WATCH_NEXT(ssize_t, write, (int file, const void *from, size_t size), (file, from, size))
WATCH_NEXT(int, close, (int file), (file))

void free(void *old) {
    if (old) {
        note("free");
    }
    __libc_free(old);
}

static t_class *guard_class;

typedef struct {
    t_object pd;
    t_float inlet_value;
    t_clock *clock;
    bool offends;
} guard;

static void offend(void) {
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    FILE *file = fopen("/dev/null", "r");
    if (file) {
        fclose(file);
    }
}

/* Its clock is the first that this tick sets, and so the first to go off after it. */
static t_int *begin_watch(t_int *arguments) {
    guard *self = (guard *)arguments[1]; // NOLINT(performance-no-int-to-ptr)
    clock_delay(self->clock, 0);
    watching = true;
    if (self->offends) {
        offend();
    }
    return arguments + 2;
}

static void end_watch(guard *self) {
    watching = false;
    for (int i = 0; i < offence_count; i++) {
        pd_error(self, "guard~: %s", offences[i]);
    }
    offence_count = 0;
}

static void start_dsp(guard *self, t_signal **signals) {
    dsp_add_copy(signals[0]->s_vec, signals[1]->s_vec, signals[0]->s_n);
    dsp_add(begin_watch, 1, self);
}

static void *create(t_floatarg offends) {
    guard *self = (guard *)pd_new(guard_class);
    self->clock = clock_new(self, (t_method)end_watch);
    self->offends = offends != 0;
    outlet_new(&self->pd, &s_signal);
    return self;
}

void guard_tilde_setup(void) {
    guard_class = class_new(gensym("guard~"), (t_newmethod)(t_method)create, NULL, sizeof(guard), 0,
                            A_DEFFLOAT, 0);
    class_addmethod(guard_class, (t_method)start_dsp, gensym("dsp"), A_CANT, 0);
    class_domainsignalin(guard_class, offsetof(guard, inlet_value));
}
// NOLINTEND(*-reserved-identifier, cert-dcl*, readability-inconsistent-declaration-*)
