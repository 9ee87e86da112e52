/* The stand-in's MaxAudio library. */
#include "stand_in.h"

void class_dspinit(t_class *c) {
    require(!c->registered, __func__);
    c->sounds = true;
}

void z_dsp_setup(t_pxobject *x, long signal_inlets) {
    require(the_patch()->cls.sounds, "class_dspinit comes before dsp_setup");
    x->z_in = signal_inlets;
    x->z_misc = 0;
    the_patch()->inlets += signal_inlets > 1 ? signal_inlets - 1 : 0;
}

void z_dsp_free(t_pxobject *x) {
    require(&x->z_ob == the_patch()->object, __func__);
    the_patch()->perform = NULL;
}

void dsp_add64(t_object *chain, t_object *x, t_perfroutine64 perform, long flags, void *user) {
    require_thread(MAIN_THREAD, __func__);
    require(chain && x == the_patch()->object && flags == 0, __func__);
    the_patch()->perform = perform;
    the_patch()->user = user;
}

float sys_getsr(void) {
    return 48000;
}
