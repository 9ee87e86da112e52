/* A library of low-pass filters for `descant check` to examine. [healthy~] is sound, and each of
 * the others is the same filter with the one fault that it is named for. */
#define _GNU_SOURCE // NOLINT(*-reserved-identifier, cert-dcl*)
#include <m_pd.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// clang-format off
#define FAULTS(X) \
    X(healthy) X(random_output) X(crashes_when_made) X(crashes_with_dsp) X(leaves_a_clock) \
    X(frees_twice) X(scratch_of_64) X(steps_of_8) X(forgets_each_block) X(sized_once) \
    X(rate_when_made) X(rate_at_first) X(fixed_rate) X(nan_at_192k) X(writes_before_reading) \
    X(scribbles_on_input) X(static_state) X(static_setting) X(keeps_nan) X(nan_as_index) \
    X(keeps_denormals) X(allocates) X(prints) X(locks) X(trusts_argc) X(trusts_an_index) \
    X(loops_for_ever) X(deadlocks) X(needs_two_messages) X(open_dsp_method) \
    X(divides_by_argument) X(has_no_help) X(broken_help)
// clang-format on
#define AS_VALUE(name) name,
#define AS_NAME(name) #name "~",
typedef enum { FAULTS(AS_VALUE) FAULT_COUNT } fault;
static const char *const names[] = {FAULTS(AS_NAME)};
static t_class *classes[FAULT_COUNT];

enum { TABLE_SIZE = 16 };

typedef struct {
    t_object pd;
    t_float inlet_value, hz, gain, rate, state, table[TABLE_SIZE];
    fault fault;
    t_clock *clock;
    t_outlet *ticks;
    t_sample *scratch;
    int size;
    unsigned seed;
    bool armed;
} filter;

static t_float static_memory, static_gain = 1;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
/* Through these, the compiler cannot see a fault and take it out. */
static int *volatile nowhere;
static const volatile t_float usual_rate = 44100;
static void (*volatile release)(void *) = free;

static void offend(const filter *self) {
    if (self->fault == allocates) {
        release(malloc(1));
    } else if (self->fault == prints) {
        post("still here");
    } else if (self->fault == locks) {
        pthread_mutex_lock(&lock);
        pthread_mutex_unlock(&lock);
    } else if (self->fault == crashes_with_dsp) {
        *nowhere = 0;
    }
}

static t_sample step(filter *self, t_sample in) {
    t_float *state = self->fault == static_state ? &static_memory : &self->state;
    if (self->fault == nan_as_index) {
        in += self->table[(int)(in > 1 ? 1 : in < 0 ? 0 : in)];
    } else if (self->fault == random_output) {
        in += (t_sample)(rand_r(&self->seed) % 2);
    }
    *state += (1 - expf(-6.28F * self->hz / self->rate)) * (in - *state);
    if (isfinite(*state) ? fabsf(*state) < 1e-20F && self->fault != keeps_denormals
                         : self->fault != keeps_nan) {
        *state = 0;
    }
    if (self->fault == nan_at_192k && self->rate > 180000) {
        return NAN;
    }
    return *state * (self->fault == static_setting ? static_gain : self->gain);
}

static t_int *perform(t_int *arguments) {
    // NOLINTBEGIN(performance-no-int-to-ptr)
    filter *self = (filter *)arguments[1];
    t_sample *in = (t_sample *)arguments[2], *added = (t_sample *)arguments[3];
    t_sample *out = (t_sample *)arguments[4];
    // NOLINTEND(performance-no-int-to-ptr)
    const int frames = (int)(self->fault == steps_of_8 ? (arguments[5] + 7) / 8 * 8 : arguments[5]);
    offend(self);
    self->state = self->fault == forgets_each_block ? 0 : self->state;
    for (int i = 0; i < frames; i++) {
        self->scratch[i] = step(self, in[i]);
        if (self->fault == scribbles_on_input && in != out) {
            in[i] = 0;
        } else if (self->fault == writes_before_reading) {
            out[i] = self->scratch[i];
        }
        out[i] = self->scratch[i] + added[i];
    }
    return arguments + 6;
}

static void start_dsp(filter *self, t_signal **signals) {
    const bool has_rate =
        self->fault == rate_when_made || (self->fault == rate_at_first && self->size);
    self->rate = has_rate ? self->rate : signals[0]->s_sr;
    if (self->fault == fixed_rate) {
        self->rate = usual_rate;
    }
    if (self->fault != sized_once || !self->size) {
        self->size = self->fault == scratch_of_64 ? 64 : signals[0]->s_n + 8;
        free(self->scratch);
        self->scratch = calloc(self->size, sizeof(t_sample));
    }
    dsp_add(perform, 5, self, signals[0]->s_vec, signals[1]->s_vec, signals[2]->s_vec,
            (t_int)signals[0]->s_n);
}

static void tick(filter *self) {
    outlet_bang(self->ticks);
}

static void bang(filter *self) {
    clock_delay(self->clock, 1000);
}

static void set_gain(filter *self, t_floatarg gain) {
    self->gain = static_gain = gain;
    // NOLINTNEXTLINE(bugprone-infinite-loop)
    for (volatile t_float angle = gain; self->fault == loops_for_ever && angle > 1;) {
        angle = angle - 2;
    }
    if (self->fault == deadlocks && gain < 0) {
        pause();
    }
    if (self->fault == needs_two_messages && self->armed && gain < 0) {
        *nowhere = 0;
    }
}

static void arm(filter *self) {
    self->armed = true;
}

static void store(filter *self, t_floatarg index) {
    if (self->fault == trusts_an_index || (index >= 0 && index < TABLE_SIZE)) {
        self->table[(int)index] = 0;
    }
}

static void set_name(filter *self, t_symbol *selector, int count, t_atom *atoms) {
    (void)selector;
    if (self->fault == trusts_argc || (count && atoms->a_type == A_SYMBOL)) {
        logpost(self, PD_VERBOSE, "%c", atoms->a_w.w_symbol->s_name[0]);
    }
}

static void *create(t_symbol *name, int count, t_atom *atoms) {
    fault kind = healthy;
    while (strcmp(names[kind], name->s_name) != 0) {
        kind++;
    }
    filter *self = (filter *)pd_new(classes[kind]);
    const t_float hz = count ? atom_getfloat(atoms) : 100;
    self->fault = kind;
    self->hz = hz > 1 && hz < 1000 ? hz : 100;
    self->gain = 1;
    self->rate = sys_getsr();
    self->seed = (unsigned)getpid();
    self->clock = clock_new(self, (t_method)tick);
    if (kind == crashes_when_made) {
        *nowhere = 0;
    } else if (kind == divides_by_argument) {
        self->seed /= (unsigned)hz;
    }
    inlet_new(&self->pd, &self->pd.ob_pd, &s_signal, &s_signal);
    outlet_new(&self->pd, &s_signal);
    self->ticks = outlet_new(&self->pd, &s_bang);
    return self;
}

static void destroy(filter *self) {
    if (self->fault != leaves_a_clock) {
        clock_free(self->clock);
    }
    if (self->fault == frees_twice) {
        release(self->scratch);
    }
    free(self->scratch);
}

__attribute__((visibility("default"))) void faulty_setup(void) {
    for (fault kind = healthy; kind < FAULT_COUNT; kind++) {
        t_class *cls = class_new(gensym(names[kind]), (t_newmethod)(t_method)create,
                                 (t_method)destroy, sizeof(filter), 0, A_GIMME, 0);
        class_addmethod(cls, (t_method)start_dsp, gensym("dsp"),
                        kind == open_dsp_method ? A_NULL : A_CANT, 0);
        class_domainsignalin(cls, offsetof(filter, inlet_value));
        class_addbang(cls, bang);
        class_addmethod(cls, (t_method)arm, gensym("arm"), 0);
        class_addmethod(cls, (t_method)set_gain, gensym("gain"), A_FLOAT, 0);
        class_addmethod(cls, (t_method)store, gensym("store"), A_FLOAT, 0);
        class_addmethod(cls, (t_method)set_name, gensym("name"), A_GIMME, 0);
        if (kind != has_no_help && kind != broken_help) {
            class_sethelpsymbol(cls, gensym("faulty"));
        }
        classes[kind] = cls;
    }
}
