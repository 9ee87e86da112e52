/* [twin~ CLASS FLAGS...] runs any class of the core in Pd. So the twins of the abstractions, which
 * only Python uses, meet the same guards and sanitizers as the objects. */
#include "glue/object.h"

static t_class *twin_class;

static void *create(t_symbol *name, int argc, t_atom *argv) {
    const dsc_class *cls = dsc_pd_class_argument(name->s_name, atom_getsymbolarg(0, argc, argv));
    return cls ? dsc_pd_new(twin_class, cls, argc - 1, argv + 1) : NULL;
}

DSC_PD_EXPORT void twin_tilde_setup(void) {
    dsc_class model = *dsc_class_named("harmonizer~");
    model.name = "twin~";
    model.more_outputs = NULL;
    twin_class = dsc_pd_class(&model, create);
}
